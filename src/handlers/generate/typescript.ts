import { escapeInvisible } from '../../parser/text';
import { lines, type Dialect, type Field, type HandlerPlan, type Rule } from './plan';
import { TYPESCRIPT_SPACING, markOf } from './spacing';
import { decoding } from './typescript-decoding';

const literal = (text: string): string => `'${escapeInvisible(text.replace(/['\\]/g, '\\$&'))}'`;

export const TYPESCRIPT: Dialect = {
  asciiOnly: false,
  usedTypes: [
    'Array',
    'AsyncIterable',
    'Buffer',
    'Error',
    'Map',
    'Object',
    'Promise',
    'QualifiedTag',
    'ReturnType',
    'String',
    'Tag',
    'TextDecoder',
    'Uint8Array',
  ],
  readsDtd: false,
  normalizesTabs: true,
  literal,
  attribute({ uri, localName }, fallback) {
    const value = `attribute(tag, ${uri ? `${literal(localName)}, ${literal(uri)}` : literal(localName)})`;
    return fallback === undefined ? value : `${value} ?? ${literal(fallback)}`;
  },
  emptyList: '[]',
  append: (list, value) => `${list}.push(${value})`,
  newRecord: (type) => [`current = empty${type}()`],
};

function rule(parameter: string, { path, statements }: Rule): string {
  const uses = statements.some((statement) =>
    new RegExp(`[( ]${parameter}(?:[,)]|$)`).test(statement),
  );
  const head = `[${path}, (${uses ? parameter : ''}) =>`;
  if (statements.length > 1)
    return lines(
      0,
      `${head} {`,
      lines(
        2,
        statements.map((statement) => `${statement};`),
      ),
      '}],',
    );
  return /^[\p{ID_Continue}.]+ = /u.test(statements[0])
    ? `${head} (${statements[0]})],`
    : `${head} ${statements[0]}],`;
}

const table = (head: string, entries: string[]): string[] => [
  `${head}([`,
  lines(2, entries),
  ']);',
];

const pair = ([key, value]: [string, string]): string => `[${key}, ${value}],`;

const printed = ({ name, identifier }: Field): string =>
  `${name === identifier ? name : name === '__proto__' ? `[${literal(name)}]` : literal(name)}: item.${identifier},`;

export function typescript(plan: HandlerPlan): string {
  const { type, fields, namespaces, prefixes, entities, spacesWords } = plan;
  const tagType = namespaces ? 'QualifiedTag' : 'Tag';
  const prefix = prefixes.length > 0 ? "${PREFIXES.get(tag.uri) ?? '?'}" : '?';
  return `${lines(
    0,
    `// Reads ${type} records with the sax package, which never reads an external entity.`,
    '// Run it with: npx tsx handler.ts FILE',
    "import { createReadStream } from 'node:fs';",
    `import { parser as createParser, type ${tagType} } from 'sax';`,
    '',
    '/** A missing field is null. A list has one entry for each repeated element. */',
    `export interface ${type} {`,
    fields.map(
      ({ identifier, repeats: { length } }) =>
        `  ${identifier}: ${length > 0 ? `(string | null)${'[]'.repeat(length)}` : 'string | null'};`,
    ),
    '}',
    '',
    `function empty${type}(): ${type} {`,
    '  return {',
    fields.map(
      ({ identifier, repeats }) => `    ${identifier}: ${repeats.length > 0 ? '[]' : 'null'},`,
    ),
    '  };',
    '}',
    '',
    `const RECORD = ${plan.recordPath};`,
    '',
    prefixes.length > 0 && [
      '/** The prefixes that the paths below use. A document may use any others. */',
      ...table('const PREFIXES = new Map', prefixes.map(pair)),
      '',
    ],
    entities.length > 0 && [
      '/** sax skips the DTD, so its entities are given here. */',
      ...table('const ENTITIES = new Map', entities.map(pair)),
      '',
    ],
    decoding(plan.encoding),
    '',
    plan.uses('attribute') && [
      NORMALIZED,
      '',
      namespaces ? QUALIFIED_ATTRIBUTE : PLAIN_ATTRIBUTE,
      '',
    ],
    spacesWords && [TYPESCRIPT_SPACING, ''],
    plan.uses('tokens') && [TOKENS, ''],
    plan.uses('last') && [LAST, ''],
    plan.uses('setLast') && [SET_LAST, ''],
  )}
export async function readRecords(
  input: AsyncIterable<string | Uint8Array>,
  sink: (item: ${type}) => void,
): Promise<void> {
${lines(
  2,
  `const open: { path: string; ${spacesWords ? 'name: string; ' : ''}textStart: number }[] = [];`,
  fields.some(({ inherited }) => inherited) && [
    '/** The attributes of the elements around the records. */',
    `const ancestors = empty${type}();`,
  ],
  `let current = empty${type}();`,
  '/** The text of the current record so far. The parser may hand it over in any number of pieces. */',
  'const pieces: string[] = [];',
  '',
  'function addText(text: string): void {',
  '  if (`${open[open.length - 1]?.path}/`.startsWith(`${RECORD}/`)) pieces.push(text);',
  '}',
  '',
  'function finishRecord(): void {',
  '  sink(current);',
  '  pieces.length = 0;',
  '}',
  '',
  table(
    `const onStart = new Map<string, (tag: ${tagType}) => void>`,
    plan.onStart.map((each) => rule('tag', each)),
  ),
  '',
  table(
    'const onEnd = new Map<string, (text: string) => void>',
    plan.onEnd.map((each) => rule('text', each)),
  ),
  '',
  `const parser = createParser(true, { xmlns: ${namespaces}, strictEntities: true, maxBufferLength: 2 ** 26 });`,
  entities.length > 0 && 'for (const [name, text] of ENTITIES) parser.ENTITIES[name] = text;',
  'parser.onopentag = (tag) => {',
  `  const name = ${namespaces ? `tag.uri ? \`${prefix}:\${tag.local}\` : tag.local` : 'tag.name'};`,
  "  const path = `${open[open.length - 1]?.path ?? ''}/${name}`;",
  spacesWords && `  addText(${markOf('name', 'start', "'")});`,
  `  open.push({ path, ${spacesWords ? 'name, ' : ''}textStart: pieces.length });`,
  '  onStart.get(path)?.(tag);',
  '};',
  'parser.ontext = parser.oncdata = addText;',
  'parser.onclosetag = () => {',
  '  const element = open.pop();',
  '  if (!element) return;',
  "  onEnd.get(element.path)?.(pieces.slice(element.textStart).join(''));",
  spacesWords && `  addText(${markOf('element.name', 'end', "'")});`,
  '};',
)}
  parser.onerror = (error) => {
    throw error;
  };

  // Version 1 of sax leaves line ends as they are, where XML makes each a line feed.
  let afterReturn = false;
  for await (const text of textOf(input)) {
    if (text === '') continue;
    parser.write((afterReturn ? text.replace(/^\\n/, '') : text).replace(/\\r\\n?/g, '\\n'));
    afterReturn = text.endsWith('\\r');
  }
  parser.close();
}

/** Prints each record of the file named in the first argument, as a line of JSON. */
async function main(file: string | undefined): Promise<void> {
  if (!file) throw new Error('Name the XML file to read.');
  await readRecords(createReadStream(file), (item) => {
    const row = {
${lines(6, fields.map(printed))}
    };
    console.log(JSON.stringify(row));
  });
}

main(process.argv[2]).catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
`;
}

const NORMALIZED = String.raw`/** Version 2 of sax turns line breaks and tabs in attributes into spaces, as XML requires. */
const NORMALIZES = ((): boolean => {
  let value: unknown;
  const probe = createParser(true);
  probe.onattribute = (each) => void (value = each.value);
  probe.write('<a b="\n"/>');
  return value === ' ';
})();

function normalized(value: string | undefined): string | null {
  if (NORMALIZES || !/[\t\n]/.test(value ?? '')) return value ?? null;
  throw new Error('Version 1 of sax misreads line breaks and tabs in attributes. Install version 2.');
}`;

const TOKENS = `/** The DTD declares these values as tokens, which have only single spaces between them. */
function tokens(value: string | null): string | null {
  return value && value.replace(/ +/g, ' ').replace(/^ | $/g, '');
}`;

const QUALIFIED_ATTRIBUTE = `function attribute(tag: QualifiedTag, local: string, uri = ''): string | null {
  const all = Object.values(tag.attributes);
  return normalized(all.find((each) => each.local === local && each.uri === uri)?.value);
}`;

const PLAIN_ATTRIBUTE = `function attribute(tag: Tag, name: string): string | null {
  return normalized(Object.entries(tag.attributes).find(([key]) => key === name)?.[1]);
}`;

const LAST = `function last<T>(list: T[]): T {
  return list[list.length - 1];
}`;

const SET_LAST = `function setLast(list: (string | null)[], value: string | null): void {
  list[list.length - 1] = value;
}`;
