export default { greeting: 'Olá', farewell: 'Tchau' };
