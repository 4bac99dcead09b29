import assert from 'node:assert/strict';
import { xmlTrace } from '../support/command';
import { startWebServer } from '../support/server';

describe('a download', () => {
  let web, other;
  before(async () => ([web, other] = await Promise.all([startWebServer(), startWebServer()])));
  after(() => [web, other].forEach((server) => server.stop()));
  const content = async (url, ...flags) =>
    (await xmlTrace(['echo', url, '--canonical', ...flags])).stdout;
  const withLogin = (path) => web.origin.replace('//', '//ann:s%40cret@') + path;

  it('follows a Location in raw UTF-8', async () =>
    assert.equal(await content(`${web.origin}/raw`), '<a>found</a>'));

  it('needs a known charset only without a byte-order mark or --encoding', async () => {
    assert.equal(await content(`${web.origin}/odd-marked.xml`), '<a>é</a>');
    assert.equal(await content(`${web.origin}/odd.xml`, '--encoding', 'utf-8'), '<a>é</a>');
    assert.match((await xmlTrace(['check', `${web.origin}/odd.xml`])).stderr, /charset "none"/);
  });

  it('gives a password to its own origin alone', async () => {
    assert.equal(await content(withLogin('/to?/login.xml')), '<a>ann:s@cret</a>');
    assert.equal(await content(withLogin(`/to?${other.origin}/login.xml`)), '<a></a>');
  });

  it('never prints a password', async () => {
    const urls = [withLogin('/absent'), withLogin('/plain.xml'), 'http://ann:s/cret@127.0.0.1/'];
    const { stdout, stderr } = await xmlTrace(['check', ...urls, '--max-markup-length', '1']);
    assert.match(stdout + stderr, /plain.xml:1:1[^]*absent: [^]*not a valid address/);
    assert.doesNotMatch(stdout + stderr, /cret/);
  });
});
