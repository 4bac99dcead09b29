import { Pace } from '../../src/io/pace';

export const catalog = (entries, attributes = '') =>
  `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog" ${attributes}>${entries}</catalog>`;

export const schema = (content, attributes = '') =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${attributes}>${content}</xs:schema>`;

export const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

/** Reads from `files`, whose names are relative to file:///w/. `asked` lists what was asked for. */
export function memoryFiles(files) {
  const asked = [];
  function read(url) {
    const name = url.replace('file:///w/', '');
    asked.push(name);
    return name in files ? Buffer.from(files[name]) : new Error('there is no such file.');
  }
  return { read, asked };
}

/** What `validate` takes for file:///w/doc.xml among `files`, short of what a schema needs. */
export function requestAmong(source, files) {
  const { read, asked } = memoryFiles(files);
  return {
    source,
    options: { systemId: 'file:///w/doc.xml' },
    read: async (url) => read(url),
    catalogs: 'catalog.xml' in files ? ['file:///w/catalog.xml'] : [],
    given: [],
    overrides: false,
    pace: new Pace(),
    asked,
  };
}
