import assert from 'node:assert/strict';
import { XMLReader } from '../../src/parser';

const SAX = 'http://xml.org/sax/features';
const XERCES = 'http://apache.org/xml/features';
const SECURE = 'http://javax.xml.XMLConstants/feature/secure-processing';

function parse(document, features, handler = {}, limits = {}) {
  const reader = new XMLReader(limits).setHandler(handler);
  for (const [name, value] of Object.entries(features)) reader.setFeature(name, value);
  reader.parse(document, { systemId: 'file:///d/x.xml' });
}

describe('the features that Java users set', () => {
  it('find an attribute by ("", name) without namespaces, as the JDK does', () => {
    let found;
    const startElement = (_uri, _local, _name, list) =>
      (found = ['id', 'p:k', 'k', ''].map((name) => list.getValue('', name)));
    parse('<a id="1" p:k="2"/>', { [`${SAX}/namespaces`]: false }, { startElement });
    assert.deepEqual(found, ['1', '2', null, null]);
  });

  it('resolve the system ids of declarations only on request, each against its own file', () => {
    const idsWith = (resolves) => {
      const ids = [];
      const note = (_name, _publicId, systemId) => ids.push(systemId);
      parse(
        '<!DOCTYPE a SYSTEM "s/a.dtd" [<!NOTATION n SYSTEM "n x"><!ENTITY e SYSTEM "../e">]><a/>',
        { [`${SAX}/resolve-dtd-uris`]: resolves, [`${SAX}/external-parameter-entities`]: true },
        {
          startDTD: note,
          notationDecl: note,
          externalEntityDecl: note,
          unparsedEntityDecl: note,
          resolveEntity: () => ({
            content: '<!ENTITY u SYSTEM "u" NDATA n>',
            systemId: 'file:///d/s/a.dtd',
          }),
        },
      );
      return ids;
    };
    assert.deepEqual(idsWith(false), ['s/a.dtd', 'n x', '../e', 'u']);
    assert.deepEqual(idsWith(true), ['s/a.dtd', 'file:///d/n%20x', 'file:///e', 'file:///d/s/u']);
  });

  it('keep a remote base for text that a remote DTD has put into a parameter entity', () => {
    const files = {
      'local.dtd':
        '<!ENTITY % r SYSTEM "remote.dtd">%r;%all;<!ENTITY % copy "%id;"><!ENTITY b %copy;><!ENTITY c SYSTEM "c">',
      'remote.dtd': `<!ENTITY % all "<!ENTITY a SYSTEM 'a'>"><!ENTITY % id "SYSTEM 'b'">`,
    };
    const bases = {};
    function resolveEntity(_publicId, id, base) {
      bases[id] = base;
      return {
        content: files[id] ?? '',
        systemId: `${id === 'remote.dtd' ? 'https://example.org' : 'file://'}/${id}`,
      };
    }
    const features = {
      [`${SAX}/external-parameter-entities`]: true,
      [`${SAX}/external-general-entities`]: true,
    };
    parse('<!DOCTYPE x SYSTEM "local.dtd"><x>&a;&b;&c;</x>', features, { resolveEntity });
    const remote = 'https://example.org/remote.dtd';
    assert.deepEqual([bases.a, bases.b, bases.c], [remote, remote, 'file:///local.dtd']);
  });

  it('leave the external DTD unread, but not parameter entities', () => {
    const asked = [];
    parse(
      '<!DOCTYPE a SYSTEM "a.dtd" [<!ENTITY % p SYSTEM "p.ent">%p;]><a/>',
      {
        [`${SAX}/external-parameter-entities`]: true,
        [`${XERCES}/nonvalidating/load-external-dtd`]: false,
      },
      { resolveEntity: (_publicId, systemId) => (asked.push(systemId), { content: '' }) },
    );
    assert.deepEqual(asked, ['p.ent']);
  });

  it('refuse a DOCTYPE before reading any of it, also when told to go on after errors', () => {
    const features = {
      [`${XERCES}/disallow-doctype-decl`]: true,
      [`${XERCES}/continue-after-fatal-error`]: true,
      [`${SAX}/external-parameter-entities`]: true,
    };
    const heard = [];
    const note = (what) => void heard.push(what?.code ?? what);
    const handler = { fatalError: note, resolveEntity: note, startDTD: note, characters: note };
    parse('<!DOCTYPE a SYSTEM "a.dtd" [<!ENTITY e "x">]><a>&e;</a>', features, handler);
    parse('<a>plain</a>', features, handler);
    assert.deepEqual(heard, ['doctype-disallowed', 'plain']);
  });

  it("lift the default limits without secure processing, but not the caller's", () => {
    const deep = `${'<a>'.repeat(10_001)}${'</a>'.repeat(10_001)}`;
    assert.throws(() => parse(deep, { [SECURE]: true }), { code: 'limit' });
    assert.doesNotThrow(() => parse(deep, { [SECURE]: false }));
    assert.throws(() => parse(deep, { [SECURE]: false }, {}, { maxDepth: 5 }), { code: 'limit' });
  });
});
