import idents from 'idents.macro/vite';

export default { plugins: [idents()] };
