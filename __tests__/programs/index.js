// The one table of programs. A row is [title, source, the exports of the expanded module, settings].
module.exports = Object.fromEntries(
  ['positions', 'placeholders', 'values', 'hygiene', 'evaluation', 'helpers', 'imports', 'repeating'].map(
    (topic) => [topic, require(`./${topic}`)],
  ),
);
