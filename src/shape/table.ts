import { grouped } from '../parser/text';
import { guessRecord } from './guess';
import { DEEPEST_PATH, MOST_PATHS, type PathNode, type Structure } from './structure';

/** A request that this document cannot meet. Its message says why. */
export class ShapeError extends Error {
  override name = 'ShapeError';

  constructor(
    message: string,
    readonly isLimit = false,
  ) {
    super(message);
  }
}

export interface Column {
  readonly name: string;
  /** The attribute, or the element whose text it holds. */
  readonly node: PathNode;
  /** It is an attribute of an element around the record. */
  readonly inherited: boolean;
  /**
   * The elements that repeat on the way down from the record, outermost first. Each makes one level
   * of lists, with an entry for each occurrence, so that columns which share one stay in step.
   */
  readonly repeats: readonly PathNode[];
  /** It is an element that never has text, so all that it says is whether it is there. */
  readonly isFlag: boolean;
}

/** How the elements at one path become rows. */
export interface Table {
  readonly record: PathNode;
  readonly columns: readonly Column[];
}

function findRecord(structure: Structure, path: string): PathNode {
  const steps = path.split('/').filter(Boolean);
  const elements = structure.paths.filter(
    ({ isAttribute, depth }) => !isAttribute && depth === steps.length,
  );
  const record = (['qName', 'localName'] as const)
    .map((key) =>
      elements.find(({ lineage }) => lineage.every((node, i) => node[key] === steps[i])),
    )
    .find(Boolean);
  if (record) return record;
  const similar =
    structure.paths.find(
      ({ isAttribute, localName }) => !isAttribute && localName === steps.at(-1),
    ) ?? guessRecord(structure);
  throw new ShapeError(
    `No element has the path ${path}.${similar ? ` Did you mean ${similar.path}?` : ''}`,
  );
}

/** Whether `node` has a value, or says something by being there that no other column would show. */
function isField(node: PathNode, record: PathNode): boolean {
  if (node.hasText) return true;
  if (node.children.length > 0) return false;
  if (node.attributes.length === 0) return true;
  const entry = repeatsBetween(record, node).at(-1) ?? record;
  return node.lacksAttributes && node.count < entry.count;
}

const repeatsBetween = (record: PathNode, node: PathNode): PathNode[] =>
  node.lineage.slice(record.depth).filter(({ most }) => most > 1);

/** The table for the elements at `choice`, or at the path that seems to hold the records. */
export function tableOf(structure: Structure, choice?: string | PathNode): Table {
  const record =
    typeof choice === 'string' ? findRecord(structure, choice) : (choice ?? guessRecord(structure));
  if (!record) throw new ShapeError('The document has no elements.');
  const inside = record.subtree();
  if ([...record.lineage, ...inside].some(({ truncated }) => truncated)) {
    const cap = `${grouped(MOST_PATHS)} paths and ${DEEPEST_PATH} levels`;
    throw new ShapeError(
      `The document passes the limit of ${cap}, so some fields of ${record.path} would be lost.`,
      true,
    );
  }

  const around = record.lineage.slice(0, -1).flatMap(({ attributes }) => attributes);
  const fields = inside.filter((node) => isField(node, record));
  const taken = new Set<string>();
  const named = (node: PathNode, inherited: boolean): Column => {
    const below = node.lineage.slice(record.depth);
    let name = below.map(({ step }) => step).join('/') || record.qName;
    if (inherited) name = `${node.parent?.qName}/${node.step}`;
    else if (
      node.isAttribute &&
      node.parent === record &&
      !record.children.some(({ qName }) => qName === node.qName)
    )
      name = node.qName;
    else if (node.isAttribute && node.parent === record) name = `${record.qName}/${node.step}`;
    if (taken.has(name)) name = node.path;
    for (let copy = 2; taken.has(name); copy++) name = `${node.path} (${copy})`;
    taken.add(name);
    return {
      name,
      node,
      inherited,
      repeats: inherited ? [] : repeatsBetween(record, node),
      isFlag: !node.isAttribute && !node.hasText,
    };
  };
  const own = fields.map((node) => named(node, false));
  return { record, columns: [...around.map((node) => named(node, true)), ...own] };
}

/** What happens to a table's columns, by index, at one element. */
export interface Actions {
  /**
   * At its start tag, these get a new entry in their latest list at `level`, where 0 is the outermost.
   * The entry is an empty list, or null at the innermost level.
   */
  readonly extend: { index: number; level: number }[];
  /** These take one of its attributes. */
  readonly attributes: number[];
  /** At its end tag, this takes all the text in it. */
  text?: number;
}

/** The elements that matter to a table, in document order. Readers and generated code share this. */
export function actionsOf({ record, columns }: Table): Map<PathNode, Actions> {
  const elements = [...record.lineage.slice(0, -1), ...record.subtree()].filter(
    ({ isAttribute }) => !isAttribute,
  );
  const actions = new Map<PathNode, Actions>(
    elements.map((node) => [node, { extend: [], attributes: [] }]),
  );
  columns.forEach(({ node, repeats }, index) => {
    const element = elementOf(node);
    const own = actions.get(element);
    if (node.isAttribute) own?.attributes.push(index);
    else if (own) own.text = index;
    repeats.forEach((repeat, level) => {
      if (repeat !== element) actions.get(repeat)?.extend.push({ index, level });
    });
  });
  return actions;
}

export const elementOf = (node: PathNode): PathNode => (node.isAttribute && node.parent) || node;
