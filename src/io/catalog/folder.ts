/** A folder of downloaded files: where each one goes, and the catalog that lists them. */
import { XMLReader, type Locator } from '../../parser';
import {
  CATALOG_NAMESPACE,
  CatalogError,
  DOWNLOAD_NAMESPACE,
  catalogEntries,
  normalPublicId,
  normalUri,
  type CatalogEntry,
} from './entries';

const NAME = 'catalog.xml';
/** Stands for the folder while its catalog is read. */
const FOLDER = 'file:///folder/';

const EMPTY = `<?xml version="1.0" encoding="UTF-8"?>
<catalog xmlns="${CATALOG_NAMESPACE}" xmlns:download="${DOWNLOAD_NAMESPACE}">
</catalog>
`;

/**
 * Every file has such an ending and no folder does. So their names never clash, and no other tool
 * mistakes a file for its own configuration.
 */
const EXTENSION = /\.(xsd|dtd|mod|ent)$/i;
const DEVICE = /^(?=(con|prn|aux|nul|com\d|lpt\d)(\.|$))/i;
const LONGEST_STEP = 50;
const MOST_STEPS = 6;

/** A name that means the same, and nothing special, on every file system. */
const safeName = (step: string): string =>
  step
    .replace(/[^\w.-]/g, '_')
    .slice(-LONGEST_STEP)
    .replace(/^\.|\.$/g, '_')
    .replace(DEVICE, '_');

function pathFor({ host, pathname }: URL, extension: string): string {
  const steps = pathname.split('/').filter((step) => step !== '');
  const name = safeName(steps.pop() ?? 'index');
  const folders = [host, ...steps.slice(-MOST_STEPS)].map((step) =>
    safeName(step)
      .replace(EXTENSION, '$&_')
      .replace(/^catalog\.xml$/i, '$&_'),
  );
  return [...folders, EXTENSION.test(name) ? name : `${name}.${extension}`].join('/');
}

const escaped = (value: string): string =>
  value.replace(/[&<"]|[^ -~]/gu, (char) => `&#${char.codePointAt(0)};`);

export class CatalogFolder {
  private readonly text: string;
  private readonly old: readonly CatalogEntry[];
  /** In lower case. */
  private readonly taken: Set<string>;
  private readonly added = new Map<string, Required<Omit<CatalogEntry, 'prefersPublic'>>>();

  /** Throws a CatalogError if the folder's catalog is broken. */
  constructor(existingCatalog = '') {
    this.text = existingCatalog.trim() === '' ? EMPTY : existingCatalog;
    this.old = entriesOf(this.text);
    this.taken = new Set(this.old.map(({ target }) => target.slice(FOLDER.length).toLowerCase()));
  }

  /** The relative path for the file from `origin`: the one that it had before, or else a free one. */
  place(origin: string, extension: 'xsd' | 'dtd'): string {
    const wanted = pathFor(new URL(origin), extension);
    const before = this.old.filter((entry) => entry.origin === origin);
    for (let number = 1; ; number++) {
      const path = number === 1 ? wanted : wanted.replace(EXTENSION, `-${number}$&`);
      const isOwn = before.some(({ target }) => target === FOLDER + path);
      if (this.taken.has(path.toLowerCase()) && !isOwn) continue;
      this.taken.add(path.toLowerCase());
      return path;
    }
  }

  map(kind: 'public' | 'system' | 'uri', id: string, path: string, origin: string): void {
    const key = kind === 'public' ? normalPublicId(id) : normalUri(id);
    const entry = { kind, key, target: FOLDER + path, origin };
    if (!leadsTo(this.old, entry)) this.added.set(`${kind} ${key}`, entry);
  }

  /** The new entries come first, where they win. All that was there stays as it was written. */
  catalog(): string {
    const { before, after, declarations } = openedRoot(this.text);
    const lineEnd = this.text.includes('\r\n') ? '\r\n' : '\n';
    const lines = [...this.added.values()].map(({ kind, key, target, origin }) => {
      const name = { public: 'publicId', system: 'systemId', uri: 'name' }[kind as string];
      return `${lineEnd}  <${kind}${declarations} ${name}="${escaped(key)}" uri="${target.slice(FOLDER.length)}" download:origin="${escaped(origin)}"/>`;
    });
    const text = before + lines.join('') + after;
    const entries = entriesOf(text);
    if ([...this.added.values()].every((entry) => leadsTo(entries, entry))) return text;
    throw new CatalogError(NAME, 'its root has an xml:base that leads out of its folder.');
  }
}

function leadsTo(
  entries: readonly CatalogEntry[],
  wanted: Omit<CatalogEntry, 'prefersPublic'>,
): boolean {
  const first = entries.find(({ kind, key }) => kind === wanted.kind && key === wanted.key);
  return first?.target === wanted.target && first.origin === wanted.origin;
}

function entriesOf(text: string): CatalogEntry[] {
  try {
    return catalogEntries(text, FOLDER + NAME);
  } catch (error) {
    throw error instanceof CatalogError ? new CatalogError(NAME, error.reason) : error;
  }
}

/** The text before and after the start of the root's content, and the namespaces that an entry there lacks. */
function openedRoot(text: string): { before: string; after: string; declarations: string } {
  const lacking = new Map([
    ['', CATALOG_NAMESPACE],
    ['download', DOWNLOAD_NAMESPACE],
  ]);
  let locator: Locator | undefined;
  let end = 0;
  let rootName = '';
  const handler = {
    setDocumentLocator: (given: Locator) => (locator = given),
    startPrefixMapping(prefix: string, uri: string) {
      if (!rootName && lacking.get(prefix) === uri) lacking.delete(prefix);
    },
    startElement(_uri: string, _localName: string, qName: string) {
      end ||= locator?.getRange().end.offset ?? 0;
      rootName ||= qName;
    },
  };
  const plain = text.replace(/^\ufeff/, '');
  new XMLReader().setHandler(handler).parse(plain);
  const declarations = [...lacking]
    .map(([prefix, uri]) => ` xmlns${prefix && ':'}${prefix}="${uri}"`)
    .join('');
  const [before, after] = [plain.slice(0, end), plain.slice(end)];
  if (!before.endsWith('/>')) return { before, after, declarations };
  return { before: `${before.slice(0, -2)}>`, after: `\n</${rootName}>${after}`, declarations };
}
