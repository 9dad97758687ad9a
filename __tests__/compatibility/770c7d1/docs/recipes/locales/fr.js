export default { greeting: 'Bonjour' };
