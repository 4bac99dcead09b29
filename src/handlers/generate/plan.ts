/** What a generated handler does, apart from its language. Document text reaches code only as literals. */
import { XML_NAMESPACE } from '../../parser/engine';
import { actionsOf, elementOf, type Column, type Table } from '../../shape/records/table';
import type { PathNode } from '../../shape/structure/path-node';
import type { Structure } from '../../shape/structure/structure';
import { textEntities } from './entities';
import { Identifiers } from './names';
import { refuseIfUnable, type Abilities } from './refusals';

/** The syntax of a language, as far as a handler's table needs it. */
export interface Dialect extends Abilities {
  readonly asciiOnly: boolean;
  /** Type names that the generated file uses for other things. */
  readonly usedTypes: readonly string[];
  literal(text: string): string;
  attribute(node: PathNode, fallback: string | undefined): string;
  readonly emptyList: string;
  append(list: string, value: string): string;
  newRecord(type: string): string[];
}

export interface Field extends Column {
  readonly identifier: string;
}

/** One line of a handler table: an expression for the path, and what to do there. */
export interface Rule {
  readonly path: string;
  readonly statements: string[];
}

export interface HandlerPlan {
  readonly type: string;
  readonly fields: Field[];
  readonly namespaces: boolean;
  readonly doctype: string;
  /** The document's external DTD or entities were read, so the handler needs them too. */
  readonly readsExternal: boolean;
  /** A literal for the encoding to read in place of the declared one. */
  readonly encoding: string | undefined;
  /** Literals: the record's path, each namespace with the prefix that paths use, and each entity with its text. */
  readonly recordPath: string;
  readonly prefixes: [string, string][];
  readonly entities: [string, string][];
  readonly onStart: Rule[];
  readonly onEnd: Rule[];
  /** Some field has elements in it, so the handler needs the code that keeps words apart. */
  readonly spacesWords: boolean;
  /** Whether any statement calls this helper. */
  uses(helper: string): boolean;
}

export function planHandler(
  structure: Structure,
  table: Table,
  namespaces: boolean,
  dialect: Dialect,
): HandlerPlan {
  const { record, columns } = table;
  const { needs } = structure;
  refuseIfUnable(structure, table, namespaces, dialect);
  const type = new Identifiers(dialect.asciiOnly, dialect.usedTypes).of(record.localName, 'type');
  const identifiers = new Identifiers(dialect.asciiOnly);
  const fields = columns.map((column) => ({
    ...column,
    identifier: identifiers.of(column.name.replace(/[^/@:]+:/g, ''), 'field'),
  }));
  const actions = actionsOf(table);
  const prefixes = choosePrefixes([...actions.keys()]);
  const pathBetween = (from: number, node: PathNode) =>
    dialect.literal(
      node.lineage
        .slice(from)
        .map(({ uri, localName }) => (uri ? `/${prefixes.get(uri)}:${localName}` : `/${localName}`))
        .join(''),
    );

  const attribute = (field: Field): string => {
    if (dialect.readsDtd) return store(field, dialect.attribute(field.node, undefined), dialect);
    const declaration = `${field.node.parent?.qName} ${field.node.qName}`;
    const value = dialect.attribute(field.node, needs.defaults.get(declaration));
    return store(field, needs.tokenized.has(declaration) ? `tokens(${value})` : value, dialect);
  };

  const spacesWords = columns.some(({ node }) => node.children.length > 0 || node.truncated);
  const textValue = spacesWords ? 'spaced(text)' : 'text';

  const onStart: Rule[] = [];
  const onEnd: Rule[] = [];
  for (const [node, { extend, attributes, text }] of actions) {
    const start = [
      ...extend.map(({ index, level }) => newEntry(fields[index], level, dialect)),
      ...attributes.map((i) => attribute(fields[i])),
    ];
    const end = text === undefined ? [] : [store(fields[text], textValue, dialect)];
    let path =
      node.depth < record.depth
        ? pathBetween(0, node)
        : `RECORD + ${pathBetween(record.depth, node)}`;
    if (node === record) {
      path = 'RECORD';
      const inherited = fields
        .filter((field) => field.inherited)
        .map(({ identifier }) => `current.${identifier} = ancestors.${identifier}`);
      start.unshift(...dialect.newRecord(type), ...inherited);
      end.push('finishRecord()');
    }
    if (start.length > 0) onStart.push({ path, statements: start });
    if (end.length > 0) onEnd.push({ path, statements: end });
  }
  // Put the record's end last, in the order of the document.
  onEnd.push(...onEnd.splice(0, 1));

  const literals = (pairs: Iterable<[string, string]>) =>
    Array.from(pairs, ([a, b]): [string, string] => [dialect.literal(a), dialect.literal(b)]);
  return {
    type,
    fields,
    namespaces,
    doctype: needs.doctype,
    readsExternal: needs.readExternal,
    encoding: needs.givenEncoding && dialect.literal(needs.givenEncoding),
    recordPath: pathBetween(0, record),
    prefixes: literals(prefixes),
    entities: dialect.readsDtd ? [] : literals(textEntities(needs)),
    onStart,
    onEnd,
    spacesWords,
    uses: (helper) =>
      [...onStart, ...onEnd].some(({ statements }) =>
        statements.some((each) => each.includes(`${helper}(`)),
      ),
  };
}

const latestList = ({ identifier }: Field, level: number): string =>
  `${'last('.repeat(level)}current.${identifier}${')'.repeat(level)}`;

function newEntry(field: Field, level: number, dialect: Dialect): string {
  const isInnermost = level === field.repeats.length - 1;
  return dialect.append(latestList(field, level), isInnermost ? 'null' : dialect.emptyList);
}

function store(field: Field, value: string, dialect: Dialect): string {
  const { identifier, inherited, repeats, node } = field;
  if (repeats.length === 0)
    return `${inherited ? 'ancestors' : 'current'}.${identifier} = ${value}`;
  const list = latestList(field, repeats.length - 1);
  return repeats.at(-1) === elementOf(node)
    ? dialect.append(list, value)
    : `setLast(${list}, ${value})`;
}

/** The document's own prefixes where they are free, since its readers know them. */
function choosePrefixes(elements: PathNode[]): Map<string, string> {
  const prefixes = new Map<string, string>();
  const taken = new Set<string>();
  for (const { uri, qName, localName } of elements) {
    if (!uri || prefixes.has(uri)) continue;
    const base = uri === XML_NAMESPACE ? 'xml' : qName.slice(0, -localName.length - 1) || 'ns';
    let prefix = base;
    for (let copy = 2; taken.has(prefix); copy++) prefix = `${base}${copy}`;
    taken.add(prefix);
    prefixes.set(uri, prefix);
  }
  return prefixes;
}

/** Joins lines, leaving out those that are false, and indents them. */
export function lines(indent: number, ...parts: (string | false | readonly string[])[]): string {
  const all = parts.flat().filter((part) => part !== false);
  return all
    .flatMap((part) => part.split('\n'))
    .map((line) => (line ? ' '.repeat(indent) + line : ''))
    .join('\n');
}
