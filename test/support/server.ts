import { once } from 'node:events';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';

const ODD_CHARSET = { 'content-type': 'text/xml; charset=none' };

const ROUTES = {
  '/plain.xml': (response) => response.end('<a>plain</a>'),
  '/moved': (response) => response.writeHead(302, { location: '/zipped.xml' }).end(),
  '/zipped.xml': (response) =>
    response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync('<a>zipped</a>')),
  '/feed.xml.gz': (response) => response.end(gzipSync('<a>zipped</a>')),
  '/latin.xml': (response) =>
    response
      .writeHead(200, { 'content-type': 'text/xml; charset=ISO-8859-1' })
      .end(Buffer.from('<a>café</a>', 'latin1')),
  '/raw': (response) =>
    response.writeHead(302, { location: Buffer.from('/café.xml').toString('latin1') }).end(),
  '/caf%C3%A9.xml': (response) => response.end('<a>found</a>'),
  '/odd.xml': (response) => response.writeHead(200, ODD_CHARSET).end('<a>é</a>'),
  '/odd-marked.xml': (response) => response.writeHead(200, ODD_CHARSET).end('\ufeff<a>é</a>'),
  '/login.xml': (response, { headers }) =>
    response.end(`<a>${atob(headers.authorization?.slice('Basic '.length) ?? '')}</a>`),
  '/to': (response, { url }) => response.writeHead(302, { location: url.split('?')[1] }).end(),
  '/loop': (response) => response.writeHead(302, { location: '/loop' }).end(),
  '/silent': (response) => response.write('<a>'),
  '/cut': (response) =>
    response.writeHead(200, { 'content-length': 100 }).write('<a/>', () => response.destroy()),
};

/** A web server on loopback. `requests` lists the paths that were asked for. */
export async function startWebServer() {
  const requests = [];
  const server = createServer((request, response) => {
    const [path] = request.url.split('?');
    requests.push(path);
    if (ROUTES[path]) ROUTES[path](response, request);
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
