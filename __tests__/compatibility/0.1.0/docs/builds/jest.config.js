// jest.config.js
module.exports = { transform: { '\\.[cm]?[jt]sx?$': 'idents.macro/jest' } };
