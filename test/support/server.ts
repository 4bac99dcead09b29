import { once } from 'node:events';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';

const ROUTES = {
  '/plain.xml': (response) => response.end('<a>plain</a>'),
  '/moved': (response) => response.writeHead(302, { location: '/zipped.xml' }).end(),
  '/zipped.xml': (response) =>
    response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync('<a>zipped</a>')),
  '/latin.xml': (response) =>
    response
      .writeHead(200, { 'content-type': 'text/xml; charset=ISO-8859-1' })
      .end(Buffer.from('<a>café</a>', 'latin1')),
  '/loop': (response) => response.writeHead(302, { location: '/loop' }).end(),
  '/silent': (response) => response.write('<a>'),
  '/cut': (response) =>
    response.writeHead(200, { 'content-length': 100 }).write('<a/>', () => response.destroy()),
};

/** A web server on loopback. `requests` lists the paths that were asked for. */
export async function startWebServer() {
  const requests = [];
  const server = createServer(({ url }, response) => {
    requests.push(url);
    if (ROUTES[url]) ROUTES[url](response);
    else response.writeHead(404).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    requests,
    stop() {
      server.closeAllConnections();
      server.close();
    },
  };
}
