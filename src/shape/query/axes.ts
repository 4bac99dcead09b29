/** The axes of XPath 1.0, as walks over node indexes. */
import type { Nodes, NodeType } from './nodes';

export const NONE = -1;

/** A reverse axis walks against document order. Both functions give `NONE` at the end. */
export interface Axis {
  first(nodes: Nodes, origin: number): number;
  next(nodes: Nodes, node: number, origin: number): number;
  readonly isReverse?: boolean;
  /** What a name or `*` matches on it, if not elements. */
  readonly holds?: NodeType;
}

const none = (): number => NONE;
const self = (_nodes: Nodes, node: number): number => node;
const parent = (nodes: Nodes, node: number): number => (node === 0 ? NONE : nodes.parentOf(node));

/** The first node from `start` and before `end` that is not an attribute. */
function firstChildIn(nodes: Nodes, start: number, end: number): number {
  for (let node = start; node < end; node++) if (nodes.isChild(node)) return node;
  return NONE;
}

const nextDescendant = (nodes: Nodes, node: number, origin: number): number =>
  firstChildIn(nodes, Math.floor(node) + 1, nodes.after(origin));

const firstChild = (nodes: Nodes, node: number): number => nextDescendant(nodes, node, node);

function nextSibling(nodes: Nodes, node: number): number {
  const next = nodes.after(node);
  return nodes.isChild(node) && next < nodes.after(nodes.parentOf(node)) ? next : NONE;
}

function previousSibling(nodes: Nodes, node: number): number {
  if (!nodes.isChild(node)) return NONE;
  const shared = nodes.parentOf(node);
  for (let each = node - 1; each > shared; each = nodes.parentOf(each))
    if (nodes.parentOf(each) === shared) return nodes.isChild(each) ? each : NONE;
  return NONE;
}

function nextPreceding(nodes: Nodes, node: number, origin: number): number {
  for (let each = Math.floor(node) - 1; each > 0; each--)
    if (nodes.isChild(each) && nodes.after(each) <= origin) return each;
  return NONE;
}

const nextAttribute = (nodes: Nodes, node: number): number =>
  node + 1 < nodes.count && nodes.typeOf(node + 1) === 'attribute' ? node + 1 : NONE;

const nextNamespace = (nodes: Nodes, node: number): number => nodes.nextNamespace(node) ?? NONE;

const ofElement = (holds: NodeType, next: (nodes: Nodes, node: number) => number): Axis => ({
  first: (nodes, origin) => (nodes.typeOf(origin) === 'element' ? next(nodes, origin) : NONE),
  next,
  holds,
});

export const AXES = {
  ancestor: { first: parent, next: parent, isReverse: true },
  'ancestor-or-self': { first: self, next: parent, isReverse: true },
  attribute: ofElement('attribute', nextAttribute),
  child: { first: firstChild, next: nextSibling },
  descendant: { first: firstChild, next: nextDescendant },
  'descendant-or-self': { first: self, next: nextDescendant },
  following: {
    first: (nodes, origin) => firstChildIn(nodes, nodes.after(origin), nodes.count),
    next: (nodes, node) => firstChildIn(nodes, node + 1, nodes.count),
  },
  'following-sibling': { first: nextSibling, next: nextSibling },
  namespace: ofElement('namespace', nextNamespace),
  parent: { first: parent, next: none },
  preceding: {
    first: (nodes, origin) => nextPreceding(nodes, origin, origin),
    next: nextPreceding,
    isReverse: true,
  },
  'preceding-sibling': { first: previousSibling, next: previousSibling, isReverse: true },
  self: { first: self, next: none },
} satisfies Record<string, Axis>;

export const isAxis = (name: string): name is keyof typeof AXES => Object.hasOwn(AXES, name);
