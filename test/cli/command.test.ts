import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { jsonLines } from '../../scripts/lib/handlers.mjs';
import { startWebServer } from '../support/server';

async function xmlTrace(args, input = '', nodeArgs = []) {
  const child = spawn(process.execPath, [...nodeArgs, 'dist/cli.js', ...args], {
    env: { ...process.env, TERM: 'xterm', NO_COLOR: '' },
  });
  child.stdin.end(input);
  const [stdout, stderr, [status]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  return { stdout, stderr, status };
}

/** `records` always says which path it took. */
const withoutPath = (stderr) => stderr.replace(/^(?:Guessed|Took) \/.*\n/m, '');

describe('xml-trace', () => {
  let folder;
  let web;
  const file = (name, content) => (writeFileSync(join(folder, name), content), join(folder, name));
  before(async () => {
    folder = mkdtempSync(join(tmpdir(), 'xml-trace-'));
    web = await startWebServer();
  });
  after(() => {
    rmSync(folder, { recursive: true });
    web.stop();
  });

  for (const command of ['records', 'paths', 'outline']) {
    it(`${command} keeps unread references, and warns once unless --external reads them`, async () => {
      file('names.dtd', '<!ENTITY auml "ä"><!ENTITY szlig "ß">');
      const path = file(
        'names.xml',
        '<!DOCTYPE l SYSTEM "names.dtd"><l><p id="B&auml;r"/><p>Gru&szlig;</p></l>',
      );
      const kept = await xmlTrace([command, path]);
      assert.match(kept.stdout, /B&auml;r/);
      assert.match(kept.stdout, /Gru&szlig;/);
      assert.match(withoutPath(kept.stderr), /^.*warning: &auml; .*--external.*\n$/);
      assert.equal(kept.status, 0);
      const read = await xmlTrace([command, path, '--external']);
      assert.match(read.stdout, /Bär/);
      assert.equal(withoutPath(read.stderr), '');
    });
  }

  const OUTPUTS = {
    'events -':
      '     1  1:1       startDocument\n     2  1:1       startElement a\n     3  1:4         startElement b id="1"\n     4  1:14          characters "x"\n',
    'events - --format csv':
      'number,event,depth,name,text,attributes,startLine,startColumn,endLine,endColumn\r\n1,startDocument,0,,,,1,1,1,1\r\n',
    'events - --api pull --format jsonl':
      '{"event":"START_DOCUMENT","depth":0,"name":null,"text":null,"start":{"line":1,"column":1},"end":{"line":1,"column":1}}\n',
    'events - --api sax': '     1  1:1       opentagstart a\n     2  1:1       opentag a\n',
    'outline -': 'a  1:1\n  b 1  1:4\n  b  1:19\n',
    'echo -': '<?xml version="1.0" encoding="UTF-8"?>\n<a><b id="1">x</b><b/></a>\n',
    'echo - --canonical': '<a><b id="1">x</b><b></b></a>',
    'paths -': '1  1        /a\n2  2        /a/b  "x"\n1  0..1     /a/b/@id  "1"\n',
    'paths - --format jsonl': '{"path":"/a","uri":"","count":1,"min":1,"max":1,"sample":""}\n',
    'records -': 'b,id\r\nx,1\r\n,\r\n',
    'records - --path /a --format jsonl': '{"b":["x",""],"b/@id":["1",null]}\n',
  };
  for (const [call, start] of Object.entries(OUTPUTS)) {
    it(call, async () => {
      const { stdout, stderr, status } = await xmlTrace(
        call.split(' '),
        '<a><b id="1">x</b><b/></a>',
      );
      assert.deepEqual(
        [stdout.slice(0, start.length), withoutPath(stderr), status],
        [start, '', 0],
      );
    });
  }

  it('checks several files, and gives the worst status', async () => {
    const broken = file('broken.xml', '<a>\n & </a>');
    const line = `${broken}:2:2: error: This "&" does not start a reference. Write "&amp;" for the character itself. [bare-ampersand]\n`;
    assert.deepEqual(await xmlTrace(['check', 'samples/catalog.xml']), {
      stdout: '',
      stderr: '',
      status: 0,
    });
    assert.deepEqual(await xmlTrace(['check', broken, 'samples/catalog.xml']), {
      stdout: line,
      stderr: '',
      status: 1,
    });
    assert.deepEqual(await xmlTrace(['check', 'absent.xml', broken]), {
      stdout: line,
      stderr: 'xml-trace: absent.xml: there is no such file.\n',
      status: 2,
    });
  });

  it('gives problems as JSON', async () => {
    const [{ message, ...rest }] = jsonLines(
      (await xmlTrace(['check', '-', '--format', 'jsonl'], '<a>& </a>')).stdout,
    );
    assert.match(message, /does not start a reference/);
    assert.deepEqual(rest, {
      file: '-',
      severity: 'error',
      code: 'bare-ampersand',
      start: { line: 1, column: 4 },
      end: { line: 1, column: 5 },
    });
  });

  it('shows colour and an excerpt only on a terminal', async () => {
    const asTerminal = ['-r', file('terminal.cjs', 'process.stdout.isTTY = true;')];
    const { stdout } = await xmlTrace(['check', '-'], '<a>\n漢 & b</a>', asTerminal);
    assert.ok(
      stdout.endsWith('\n    漢 & b</a>\n       \x1b[1;31m^\x1b[0m\n'),
      JSON.stringify(stdout),
    );
  });

  for (const call of [
    '',
    'nonsense',
    'events',
    'events - --api dom',
    'check - --encoding klingon',
    'handler -',
    'check samples',
    'records - --path /no',
  ]) {
    it(`refuses the call "${call}" with status 2`, async () => {
      const { stdout, stderr, status } = await xmlTrace(call.split(' ').filter(Boolean), '<a/>');
      assert.deepEqual([stdout, status], ['', 2]);
      assert.doesNotMatch(stderr, /^$|\n\s+at /);
    });
  }

  it('writes no records or handler for a malformed document', async () => {
    for (const call of [['records'], ['handler', '--for', 'typescript']]) {
      const { stdout, stderr, status } = await xmlTrace([...call, 'samples/broken-feed.xml']);
      assert.deepEqual([stdout, status], ['', 1]);
      assert.match(stderr, /not well-formed/);
    }
  });

  it('takes the shared flags', async () => {
    const status = async (flags, input) => (await xmlTrace(['check', '-', ...flags], input)).status;
    const latin = Buffer.from('<a>é</a>', 'latin1');
    assert.deepEqual(
      [await status([], '<p:a/>'), await status(['--no-namespaces'], '<p:a/>')],
      [1, 0],
    );
    assert.deepEqual(
      [await status([], latin), await status(['--encoding', 'latin1'], latin)],
      [1, 0],
    );
    assert.equal(await status(['--max-depth', '1'], '<a><b/></a>'), 1);
  });

  it('keeps unread references in the canonical form, in values too', async () => {
    const input = '<!DOCTYPE a SYSTEM "a.dtd"><a b="J&uuml;rgen">5&ndash;7</a>';
    const { stdout } = await xmlTrace(['echo', file('unread.xml', input), '--canonical']);
    assert.equal(stdout, '<a b="J&uuml;rgen">5&ndash;7</a>');
  });

  it('exits with 1 when a table is past the limit on paths', async () => {
    const names = Array.from({ length: 10_001 }, (_, i) => `<n${i}/>`);
    const result = await xmlTrace(['records', file('wide.xml', `<a>${names.join('')}</a>`)]);
    assert.match(result.stderr, /limit of 10,000 paths/);
    assert.equal(result.status, 1);
  });

  it('reads local entities only with --external, and never the network', async () => {
    file('part.txt', 'inside');
    const entities = `<!ENTITY near SYSTEM "part.txt"><!ENTITY far SYSTEM "${web.origin}/entity">`;
    const document = file('outer.xml', `<!DOCTYPE a [${entities}]><a>&near;&far;</a>`);
    assert.equal((await xmlTrace(['echo', document, '--canonical'])).stdout, '<a>&near;&far;</a>');
    const { stdout, stderr } = await xmlTrace(['echo', document, '--canonical', '--external']);
    assert.equal(stdout, '<a>inside&far;</a>');
    assert.match(stderr, /warning: .*only local files are read/);
    assert.ok(!web.requests.includes('/entity'));
  });

  it('is quiet when its pipe closes', async () => {
    const child = spawn(process.execPath, [
      'dist/cli.js',
      'events',
      file('long.xml', `<a>${'<b/>'.repeat(200_000)}</a>`),
    ]);
    child.stdout.once('data', () => child.stdout.destroy());
    assert.deepEqual(await Promise.all([text(child.stderr), once(child, 'close')]), [
      '',
      [0, null],
    ]);
  });

  for (const [path, expected] of Object.entries({
    '/plain.xml': 'plain',
    '/moved': 'zipped',
    '/latin.xml': 'café',
  })) {
    it(`downloads ${path}`, async () => {
      assert.equal(
        (await xmlTrace(['echo', web.origin + path, '--canonical'])).stdout,
        `<a>${expected}</a>`,
      );
    });
  }

  const FAILURES = [
    ['/absent', [], /HTTP 404 Not Found/, 2],
    ['/cut', [], /The request failed/, 2],
    ['/loop', [], /limit of 5 redirects/, 1],
    ['/silent', ['--max-download-wait', '1'], /limit of 1 seconds without data/, 1],
    ['/plain.xml', ['--max-download-bytes', '5'], /limit of 5 bytes/, 1],
  ];
  for (const [path, flags, message, expected] of FAILURES) {
    it(`names the failure of ${path}`, async () => {
      const { stderr, status } = await xmlTrace(['check', web.origin + path, ...flags]);
      assert.match(stderr, message);
      assert.equal(status, expected);
    });
  }
});
