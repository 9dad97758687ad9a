// Vite's dev server for the folder given. It prints its address and each message to the browser, and answers
// /ssr/FILE with the names that the file exports.
import { importTool } from './import-tool.mjs';

const { createServer } = await importTool('vite');

const ssr = {
  name: 'ssr',
  configureServer(server) {
    server.middlewares.use('/ssr', (request, response) => {
      server.ssrLoadModule(request.url).then(
        (exported) => response.end(Object.keys(exported).sort().join()),
        (error) => response.end(error.message),
      );
    });
  },
};

const server = await createServer({
  root: process.argv[2],
  plugins: [ssr],
  server: { host: '127.0.0.1', port: 0 },
});
// Vite 5 has no environments.
const hot = server.environments?.client.hot ?? server.hot ?? server.ws;
const send = hot.send.bind(hot);
hot.send = (message) => {
  console.log(`sent ${JSON.stringify(message)}`);
  send(message);
};
await server.listen();
console.log(`serving ${server.resolvedUrls.local[0]}`);
