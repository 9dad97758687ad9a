export default { greeting: 'Bonjour', farewell: 'Au revoir' };
