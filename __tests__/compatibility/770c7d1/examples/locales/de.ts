export default { greeting: 'Hallo', farewell: 'Tschüss' };
