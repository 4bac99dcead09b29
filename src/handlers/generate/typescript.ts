import { escapeInvisible } from '../../parser/text';
import { lines, type Dialect, type Field, type Plan, type Rule } from './plan';

const literal = (text: string): string => `'${escapeInvisible(text.replace(/['\\]/g, '\\$&'))}'`;

export const TYPESCRIPT: Dialect = {
  asciiOnly: false,
  usedTypes: [
    'Array',
    'AsyncIterable',
    'Error',
    'Map',
    'Object',
    'Promise',
    'QualifiedTag',
    'Tag',
    'Uint8Array',
  ],
  readsDtd: false,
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

export function typescript(plan: Plan): string {
  const { type, fields, namespaces, prefixes, entities } = plan;
  const tagType = namespaces ? 'QualifiedTag' : 'Tag';
  const prefix = prefixes.length > 0 ? "${PREFIXES.get(tag.uri) ?? '?'}" : '?';
  return `${lines(
    0,
    `// Reads ${type} records with the sax package, version 2, which never reads an external entity.`,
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
    plan.uses('attribute') && [namespaces ? QUALIFIED_ATTRIBUTE : PLAIN_ATTRIBUTE, ''],
    plan.uses('last') && [LAST, ''],
    plan.uses('setLast') && [SET_LAST, ''],
  )}
export async function readRecords(
  input: AsyncIterable<string | Uint8Array>,
  sink: (item: ${type}) => void,
): Promise<void> {
${lines(
  2,
  'const open: { path: string; textStart: number }[] = [];',
  fields.some(({ inherited }) => inherited) && [
    '/** The attributes of the elements around the records. */',
    `const ancestors = empty${type}();`,
  ],
  `let current = empty${type}();`,
  '/** The text of the current record so far. The parser may hand it over in any number of pieces. */',
  'const pieces: string[] = [];',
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
)}
    const path = \`\${open[open.length - 1]?.path ?? ''}/\${name}\`;
    open.push({ path, textStart: pieces.length });
    onStart.get(path)?.(tag);
  };
  parser.ontext = parser.oncdata = (text) => {
    if (\`\${open[open.length - 1]?.path}/\`.startsWith(\`\${RECORD}/\`)) pieces.push(text);
  };
  parser.onclosetag = () => {
    const element = open.pop();
    if (element) onEnd.get(element.path)?.(pieces.slice(element.textStart).join(''));
  };
  parser.onerror = (error) => {
    throw error;
  };

  for await (const chunk of input) parser.write(chunk);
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

const QUALIFIED_ATTRIBUTE = `function attribute(tag: QualifiedTag, local: string, uri = ''): string | null {
  const all = Object.values(tag.attributes);
  return all.find((each) => each.local === local && each.uri === uri)?.value ?? null;
}`;

const PLAIN_ATTRIBUTE = `function attribute(tag: Tag, name: string): string | null {
  return Object.entries(tag.attributes).find(([key]) => key === name)?.[1] ?? null;
}`;

const LAST = `function last<T>(list: T[]): T {
  return list[list.length - 1];
}`;

const SET_LAST = `function setLast(list: (string | null)[], value: string | null): void {
  list[list.length - 1] = value;
}`;
