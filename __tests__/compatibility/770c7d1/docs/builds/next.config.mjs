// next.config.mjs
import withIdents from 'idents.macro/next';

export default withIdents({ reactStrictMode: true });
