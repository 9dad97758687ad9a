// Stands for the client of a service or a database, which gives its rows a page at a time.
export interface Flag {
  key: string;
  purpose: string;
  owner: string;
}

const ROWS: Flag[] = [
  { key: 'dark-mode', purpose: 'Whether the dark theme is offered.', owner: 'design' },
  { key: 'quick-pay', purpose: 'Whether a saved card pays in one step.', owner: 'payments' },
  { key: 'live-chat', purpose: 'Whether the help page has a chat.', owner: 'support' },
];

export async function* pages(size = 2): AsyncIterable<Flag[]> {
  for (let start = 0; start < ROWS.length; start += size) {
    await new Promise((resolve) => setTimeout(resolve, 1));
    yield ROWS.slice(start, start + size);
  }
}
