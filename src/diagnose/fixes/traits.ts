/** The features of markup and text that `Habits` counts. */
import { isBlank } from '../../parser/markup';
import { follow, type Piece, type Tag } from './pieces';

/** What holds a run of characters: an element's text, or an attribute's value. */
interface Holder {
  readonly kind: 'element' | 'attribute';
  readonly name: string;
}

/** Of these kinds, fixers only ask how often a trait occurs. */
type PlainKind =
  'value' | 'blank' | 'empty' | 'contentless' | 'tail' | 'lines' | 'space' | 'after' | 'form';

/** Two traits are the same if their keys are. A key is only compared, never taken apart. */
export type Trait = Readonly<
  { key: string } & (
    | { kind: 'element'; name: string }
    | { kind: 'child'; parent: string; name: string }
    | { kind: 'attribute'; element: string; name: string }
    | { kind: 'text'; element: string }
    | { kind: 'starts' | 'ends'; holder: Holder }
    | { kind: PlainKind }
  )
>;

const plain = (kind: PlainKind, what: string): Trait => ({ kind, key: `${kind} ${what}` });

const keyOf = ({ kind, name }: Holder): string => (kind === 'element' ? `<${name}>` : name);

/** Makes a trait of each kind. */
export const Trait = {
  element: (name: string): Trait => ({ kind: 'element', key: `element ${name}`, name }),
  child: (parent: string, name: string): Trait => ({
    kind: 'child',
    key: `child ${parent} ${name}`,
    parent,
    name,
  }),
  attribute: (element: string, name: string): Trait => ({
    kind: 'attribute',
    key: `attribute ${element} ${name}`,
    element,
    name,
  }),
  /** An attribute of this name, on any element. */
  value: (name: string): Trait => plain('value', name),
  /** An attribute of this name with an empty value. */
  blank: (name: string): Trait => plain('blank', name),
  /** An empty-element tag with this name and these attributes. */
  empty: ({ name, attributes }: Tag): Trait =>
    plain('empty', `${name} ${attributes.map(([key]) => key).join(' ')}`),
  /** An element with no content but white space, however it is written. */
  contentless: (name: string): Trait => plain('contentless', name),
  /** White space before the `>` or `/>` of a tag. */
  tail: ({ kind, tail }: Tag): Trait => plain('tail', `${kind} ${tail}`),

  text: (element: string): Trait => ({ kind: 'text', key: `text ${element}`, element }),
  /** Text of several lines, in this element or, for '', in any. */
  lines: (element: string): Trait => plain('lines', element),
  /** This white space between two pieces of markup. */
  space: (space: string): Trait => plain('space', space),
  /** This white space after this tag or, without a tag, after other markup. */
  after: (tag: Pick<Tag, 'kind' | 'name'> | undefined, space: string): Trait =>
    plain('after', `${tag?.kind} ${tag?.name} ${space}`),

  /** The first two characters of a text or a value. */
  starts: (holder: Holder, text: string): Trait => ({
    kind: 'starts',
    key: `starts ${keyOf(holder)} ${text.slice(0, 2)}`,
    holder,
  }),
  /** The last two. */
  ends: (holder: Holder, text: string): Trait => ({
    kind: 'ends',
    key: `ends ${keyOf(holder)} ${text.slice(-2)}`,
    holder,
  }),
  /** The kinds of character at both ends. */
  form: (holder: Holder, text: string): Trait => {
    const head = /^\p{L}/u.test(text) ? text[0] : text.slice(0, 12);
    return plain('form', `${keyOf(holder)} ${formOf(head)} ${formOf(text.slice(-1))}`);
  },
};

/** `Aa 99` for `May 12`. */
const formOf = (text: string): string =>
  text
    .replace(/\p{Lu}+/gu, 'A')
    .replace(/[^\P{L}A]+/gu, 'a')
    .replace(/\d/g, '9');

/** The traits of a piece. `open` holds the elements around it, and is moved past it. */
export function traitsOf({ tag, text, isBroken }: Piece, open: string[]): Trait[] {
  if (isBroken) return [];
  const traits = tag ? traitsOfTag(tag, open.at(-1)) : [];
  if (tag) follow(open, tag);
  const element = open.at(-1) ?? '';
  if (isBlank(text)) {
    traits.push(Trait.space(text), Trait.after(tag, text));
    return traits;
  }
  traits.push(Trait.text(element), ...edges({ kind: 'element', name: element }, text));
  if (text.trim().includes('\n')) traits.push(Trait.lines(element), Trait.lines(''));
  return traits;
}

const edges = (holder: Holder, text: string): Trait[] => [
  Trait.starts(holder, text),
  Trait.ends(holder, text),
  Trait.form(holder, text),
];

function traitsOfTag(tag: Tag, parent: string | undefined): Trait[] {
  const traits: Trait[] = tag.tail ? [Trait.tail(tag)] : [];
  if (tag.kind === 'end') return traits;
  traits.push(Trait.element(tag.name));
  if (parent) traits.push(Trait.child(parent, tag.name));
  if (tag.kind === 'empty') traits.push(Trait.empty(tag), Trait.contentless(tag.name));
  for (const [name, value] of tag.attributes) {
    traits.push(Trait.attribute(tag.name, name), ...edges({ kind: 'attribute', name }, value));
    if (value === '') traits.push(Trait.blank(name));
  }
  return traits;
}
