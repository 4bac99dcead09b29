import { Char, Is } from '../base/chars';
import { LimitPassed } from '../base/limits';
import { here, relate } from '../base/problems';
import { collapseSpaces } from '../base/values';
import { HTML_START } from '../causes/patterns';
import type { ElementType } from '../dtd/model';
import { blameRunaway } from '../recovery/cdata';
import { cluesForChild } from '../recovery/clues';
import { brokenStartTag } from '../recovery/start-tag';
import { OpenElement, type Clues } from '../scanner/elements';
import { Follows, NO_NAME, type Name } from '../scanner/names';
import type { State } from '../scanner/state';
import { Once } from '../scanner/tentative';
import { Mode, Token } from '../scanner/token';
import { normalizeValue } from './attribute-value';
import { bindAttributes, elementUri } from './namespaces';
import { dropRepeats } from './unique-attributes';

/** The value is the text between the quotes. */
const AS_WRITTEN = undefined;
/** It holds the value's place until `normalizeValues` has worked that out. */
export const TO_NORMALIZE = '';
type AttributeValue = typeof AS_WRITTEN | string;

/**
 * STag ::= '<' Name (S Attribute)* S? '>'
 * EmptyElemTag ::= '<' Name (S Attribute)* S? '/>'
 * Attribute ::= Name S? '=' S? AttValue
 *
 * One of the parser's hot loops. It makes no string for an ordinary value, and hands anything that
 * does not match to recovery, which starts over.
 */
export function startTag(s: State): Token {
  const { classes, names, attributes, lastChild } = s;
  const { codes } = s.units;
  const name =
    lastChild === NO_NAME
      ? names.read(s, s.pos + 1, Follows.AsFirstChild, s.open.name)
      : names.read(s, s.pos + 1, Follows.AsSibling, lastChild);
  let attribute = name;
  let i = s.pos + 1 + name.length;
  if (name === NO_NAME) return giveUp(s, i);
  attributes.clear();
  /** The classes of all characters that were not plain, to learn whether one ended a line. */
  let seen = 0;
  let plain = true;

  for (;;) {
    const gap = i;
    let code = codes[i];
    for (; classes[code] & Is.Space; code = codes[++i]) seen |= classes[code];
    if (code === Char.Greater) break;
    if (code === Char.Slash) {
      if (codes[i + 1] === Char.Greater) break;
      return giveUp(s, i + 1);
    }

    const start = i;
    attribute = names.read(s, i, Follows.AsAttribute, attribute);
    if (i === gap || attribute === NO_NAME) return giveUp(s, i);
    code = codes[(i += attribute.length)];
    for (; classes[code] & Is.Space; code = codes[++i]) seen |= classes[code];
    if (code !== Char.Equals) return giveUp(s, i);
    code = codes[++i];
    for (; classes[code] & Is.Space; code = codes[++i]) seen |= classes[code];
    if (code !== Char.Quote && code !== Char.Apostrophe) return giveUp(s, i);

    const quote = code;
    const valueStart = i + 1;
    let value: AttributeValue = AS_WRITTEN;
    for (;;) {
      do code = codes[++i];
      while (classes[code] & Is.PlainValue);
      if (code === quote) break;
      if (i === s.length && !s.ended) s.starveFor('<', String.fromCharCode(quote));
      if (code === Char.Less || i === s.length) return giveUp(s, i);
      if (code === Char.Quote || code === Char.Apostrophe) continue;
      seen |= classes[code];
      plain = false;
      value = TO_NORMALIZE;
    }
    addAttribute(s, attribute, start, valueStart, i++, value);
  }

  const empty = codes[i] === Char.Slash;
  if (!plain) normalizeValues(s);
  return openElement(s, name, empty ? i + 2 : i + 1, empty, (seen & Is.LineEnd) !== 0);
}

function giveUp(s: State, at: number): Token {
  s.need(at);
  return brokenStartTag(s);
}

/** Adds an attribute to the current tag. Its name is at `start`, and its value from `from` to `to`. */
export function addAttribute(
  s: State,
  name: Name,
  start: number,
  from: number,
  to: number,
  value: AttributeValue,
): void {
  if (s.attributes.length >= s.limits.maxAttributes) throw new LimitPassed('maxAttributes');
  s.attributes.add(name, start, from, to, value);
}

/** Waits for the whole tag, because a value that lost its quote would give errors of its own. */
export function normalizeValues(s: State): void {
  const { slots, length } = s.attributes;
  for (let i = 0; i < length; i++) {
    const slot = slots[i];
    if (slot.value === AS_WRITTEN) continue;
    slot.value = normalizeValue(s, { text: s.text, from: slot.valueStart, to: slot.valueEnd });
  }
}

/** Finishes a start tag whose attributes have been read, and opens its element. */
export function openElement(
  s: State,
  name: Name,
  end: number,
  empty: boolean,
  multiline: boolean,
): Token {
  const { attributes } = s;
  if (s.open.depth >= s.limits.maxDepth) throw new LimitPassed('maxDepth');
  s.checkLength(end);
  let clues: Clues | undefined;
  if (
    s.open.clues !== undefined ||
    (s.open.name.slot === name.slot && s.open.name.qName === name.qName)
  )
    clues = cluesForChild(s, name, end, empty);

  if (s.open.depth === 0) startRoot(s, name);
  if (attributes.repeats) dropRepeats(s, (slot) => slot.name.qName);
  if (name.type !== undefined) applyType(s, name.type);
  const { open: parent, indent } = s;
  let { scope } = parent;
  let uri: string | undefined = '';
  if (s.namespaces) {
    if (attributes.usesNamespaces) scope = bindAttributes(s, scope);
    uri = name.scope === scope ? name.uri : elementUri(s, name, scope);
    if (uri === undefined) clues = { ...clues, oddName: true };
  }

  if (multiline) s.advance(end);
  else s.pos = end;
  const start = s.base + s.start;
  const stop = s.base + end;
  // prettier-ignore
  s.element = s.open = s.reference
    ? OpenElement.at(s.reference, parent, { name, uri: uri ?? '', scope, indent: -1 }, clues)
    : new OpenElement(
        parent, name, uri ?? '', scope, indent, clues,
        start, s.startLine, start - s.startLineStart + 1, stop, s.line, stop - s.lineStart + 1,
      );
  s.indent = -1;
  s.lastChild = NO_NAME;
  s.onlySpace = true;
  s.empty = empty;
  s.closeTo = parent.depth;
  s.mode = empty ? Mode.Closing : Mode.Content;
  return Token.StartTag;
}

function startRoot(s: State, name: Name): void {
  if (s.runaway) blameRunaway(s);
  if (!s.facts.sawRoot) {
    s.facts = { ...s.facts, sawRoot: true, html: isHtml(s, name) };
    // The text before it may be the real root's start tag, without its "<".
    if (s.isSuppressed(Once.TextBeforeRoot)) s.open = s.open.noting({ strayExplained: '*' });
  } else if (!s.options.fragment && s.open.clues?.strayExplained !== '*') {
    const { earlyEnd } = s.open.clues ?? {};
    const problem = s.fail('second-root', s.start, s.start + 1 + name.qName.length, name.qName);
    if (earlyEnd) relate(problem, earlyEnd, here('The first root element ends'));
    // Further roots, and the end tag of a root whose start tag is missing, are the same fault.
    s.open = s.open.noting({ strayExplained: '*' });
  }
}

function isHtml({ attributes, dtd }: State, { qName }: Name): boolean {
  const claimsXml = attributes.slots
    .slice(0, attributes.length)
    .some(({ name }) => /^xmlns(:xsl)?$/.test(name.qName));
  return !claimsXml && HTML_START.test(dtd?.source ?? `<${qName}>`);
}

/** Gives the attributes their declared types, and adds the defaults. */
function applyType(s: State, type: ElementType): void {
  if (type.attributes.size === 0) return;
  const { attributes } = s;
  for (let i = 0; i < attributes.length && type.hasTypedAttributes; i++) {
    const slot = attributes.slots[i];
    slot.type = type.attributes.get(slot.name.qName)?.type ?? 'CDATA';
    if (slot.type === 'CDATA') continue;
    const value = slot.value ?? s.attributeValue(slot);
    slot.value = collapseSpaces(value);
    slot.lostSpaces = slot.value.length < value.length;
  }
  for (const { name: qName, type: attributeType, value } of type.defaults) {
    const name = s.names.get(qName);
    if (attributes.has(name)) continue;
    addAttribute(s, name, -1, -1, -1, value);
    attributes.slots[attributes.length - 1].type = attributeType;
  }
}
