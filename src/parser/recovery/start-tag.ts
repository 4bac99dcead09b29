import { isQuote, nameEnd, nameTokenEnd, spaceEnd } from '../base/chars';
import { missingText } from '../base/details';
import { LimitPassed } from '../base/limits';
import { createProblem, type Problem } from '../base/problems';
import { foreignMarkup, foreignPieceEnd, foreignValue } from '../causes/tags';
import { codeAt } from '../causes/template';
import { TO_NORMALIZE, addAttribute, normalizeValues, openElement } from '../grammar/start-tag';
import type { State } from '../scanner/state';
import type { Token } from '../scanner/token';
import { quotedValue, unquotedValue, type GuessedValue } from './attribute-value';
import { backslashed, escapedEndTag } from './end-tag';
import { lookAhead, windowAt } from './lookahead';
import { cleanName, looseNameEnd } from './loose-name';
import { bareLessThan } from './markup';
import { cutOffInside } from './unclosed';

/** A start tag as it was probably meant. Reading one changes nothing, so it can be given up. */
interface Draft {
  nameStart: number;
  nameStop: number;
  readonly attributes: (GuessedValue & { start: number; nameStop: number })[];
  readonly faults: (() => Problem)[];
  /** Words without a value. Many of them are prose, not attributes. */
  words: number;
  /** Something in it made no sense, so only its first fault can be trusted. */
  garbled: boolean;
  end: number;
  /** Where the last conflict marker or piece of code in it ends. */
  foreignEnd?: number;
  ending: '>' | '/>' | '/' | 'none' | 'cut off';
}

const MOST_WORDS = 2;
const REACH = 4096;

/** `<` that does not start a well-formed start tag. */
export function brokenStartTag(s: State): Token {
  if (s.open.depth > s.floor && s.sees(`<\\${s.open.name.qName}>`, s.pos)) return backslashed(s);
  if (s.open.depth > s.floor && s.sees(`<\\/${s.open.name.qName}>`, s.pos)) return escapedEndTag(s);
  const foreign = foreignMarkup(s);
  if (foreign !== undefined) return foreign;
  const draft = readName(s);
  if (!draft) return s.pos + 1 === s.length ? cutOffInside(s, 'a tag') : bareLessThan(s);
  while (readPiece(s, draft));
  if (draft.ending === 'cut off') return cutOffInside(s, 'a tag');

  const prose = draft.garbled || draft.words > MOST_WORDS;
  if (draft.ending === 'none') return withoutBracket(s, draft);
  if (draft.ending === '/') {
    // In `<dir/usr</dir>` and `1 <a/b` the slash belongs to the text.
    const name = nameOf(s, draft);
    const inText = draft.attributes.length === 0 && /[^\s<]/.test(windowAt(s, draft.end, 1));
    if (inText || (name !== s.open.name.qName && lookAhead(s, draft.end).closers[0] === name)) {
      return withoutBracket(s, { ...draft, end: draft.end - 1 });
    }
    draft.faults.push(() => missingBracket(s, draft, '>'));
  }
  if (prose && draft.ending === '>' && draft.attributes.length === draft.words) {
    const [closer] = lookAhead(s, draft.end).closers;
    if (closer && closer !== nameOf(s, draft)) {
      return withoutBracket(s, {
        ...draft,
        attributes: [],
        faults: [],
        words: 0,
        end: draft.nameStop,
      });
    }
  }
  if (prose) draft.faults.length = 1;
  return open(s, draft, draft.ending !== '>', draft.garbled);
}

const nameOf = (s: State, draft: Draft): string => s.text.slice(draft.nameStart, draft.nameStop);

function readName(s: State): Draft | undefined {
  const { pos } = s;
  let nameStart = pos + 1;
  let nameStop = looseNameEnd(s, nameStart);
  const faults: Draft['faults'] = [];
  if (nameStop === nameStart) {
    // `< a>` and `<1st>` are tags only if they close like one.
    const tag = /^( ?)([^\s<>/]+)(?:\s+[^\s<>=]+=[^<>]*|\s*\/?)>/.exec(
      windowAt(s, nameStart, REACH),
    );
    if (!tag || nameTokenEnd(tag[2], 0) < tag[2].length) return undefined;
    const closes =
      tag[0].endsWith('/>') || lookAhead(s, nameStart + tag[0].length).closers[0] === tag[2];
    if (!closes) return undefined;
    nameStart += tag[1].length;
    nameStop = nameStart + tag[2].length;
    const found = s.describe(pos + 1);
    faults.push(() =>
      createProblem(
        'malformed-tag',
        s.range(pos + 1, pos + 2),
        found,
        'a name that starts with a letter or "_"',
      ),
    );
  }
  return {
    nameStart,
    nameStop,
    attributes: [],
    faults,
    words: 0,
    garbled: false,
    end: nameStop,
    ending: 'none',
  };
}

/** Reads an attribute, some nonsense or the tag's end. Returns whether the tag goes on. */
function readPiece(s: State, draft: Draft): boolean {
  const { text, classes } = s;
  if (draft.attributes.length > s.limits.maxAttributes) throw new LimitPassed('maxAttributes');
  const start = spaceEnd(text, draft.end, classes);
  const finish = (ending: Draft['ending'], end: number): false => {
    Object.assign(draft, { ending, end });
    return false;
  };
  s.need(start);
  const foreignEnd = foreignPieceEnd(s, start);
  if (foreignEnd !== undefined) {
    draft.end = draft.foreignEnd = foreignEnd;
    return true;
  }
  if (s.sees('>', start)) return finish('>', start + 1);
  if (s.sees('/>', start)) return finish('/>', start + 2);

  const nameStop = looseNameEnd(s, start);
  const name = text.slice(start, nameStop);
  const afterName = spaceEnd(text, nameStop, classes);
  const hasEquals = name !== '' && s.sees('=', afterName);
  const valueStart = hasEquals ? spaceEnd(text, afterName + 1, classes) : afterName;
  s.need(valueStart);
  const quoted = name !== '' && isQuote(text.charCodeAt(valueStart));

  let value = hasEquals ? foreignValue(s, valueStart) : undefined;

  if (!value && draft.foreignEnd && name !== '' && !hasEquals && codeAt(s, afterName)) {
    // Template code decides whether this word is written, as is common for `selected`.
    draft.end = afterName;
    return true;
  }
  if (!value && !(hasEquals && quoted)) {
    let next = start;
    while (next < s.length && text[next] !== '<' && text[next] !== '>') next++;
    s.need(next);
    if (text[start] === '/' && start + 1 < s.length && (text[next] !== '>' || next > start + 2))
      return finish('/', start + 1);
    if (next === s.length) return finish('cut off', next);
    if (text[next] === '<') return finish('none', draft.end);
    if (
      name === '' ||
      (!quoted && !hasEquals && afterName === nameStop && !'/>'.includes(text[nameStop]))
    ) {
      return skipNonsense(s, draft, name === '' ? start : nameStop, next);
    }
  }

  if (quoted) value ??= quotedValue(s, valueStart, name, nameOf(s, draft));
  else if (hasEquals) value ??= unquotedValue(s, valueStart, name);
  else {
    draft.words++;
    const fault = () => createProblem('missing-value', s.range(start, nameStop), name);
    value = { from: nameStop, to: nameStop, end: nameStop, fault };
  }
  if (!value) return finish('cut off', s.length);

  if (start === draft.end && start !== draft.foreignEnd) {
    if (!hasEquals) draft.garbled = true;
    draft.faults.push(() => createProblem('missing-space', s.range(start, nameStop), name));
  }
  if (quoted && !hasEquals) {
    draft.faults.push(() => ({
      ...createProblem('missing-equals', s.range(start, nameStop), name),
      detail: missingText('='),
    }));
  }
  if (value.fault) draft.faults.push(value.fault);
  draft.attributes.push({ ...value, start, nameStop });
  draft.end = value.end;
  return true;
}

/** Goes on at the next attribute, or at the `>` that stands at `bracket`. */
function skipNonsense(s: State, draft: Draft, at: number, bracket: number): boolean {
  const found = s.describe(at);
  const width = (s.text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1;
  draft.faults.push(() =>
    createProblem('malformed-tag', s.range(at, at + width), found, 'an attribute, ">" or "/>"'),
  );
  draft.garbled = true;
  const next = s.text.slice(at + 1, bracket).search(/\s[^\s"'=]+=["']/);
  if (next >= 0) draft.end = at + 1 + next;
  else draft.end = s.text[bracket - 1] === '/' && bracket - 1 > at ? bracket - 1 : bracket;
  return true;
}

function missingBracket(s: State, draft: Draft, closer: string): Problem {
  const range = s.range(s.pos, draft.end);
  return {
    ...createProblem('missing-bracket', range, `<${nameOf(s, draft)}`, closer),
    detail: missingText(closer),
  };
}

/** No `>` comes before the next `<`. The tags ahead tell an element, an empty one, and text apart. */
function withoutBracket(s: State, draft: Draft): Token {
  const { closers, complete, nextIndent } = lookAhead(s, draft.end);
  const [closer] = closers;
  const parent = s.open.name.qName;
  const bare = draft.attributes.length === 0;
  // Without its bracket, the name has run into the text: `<titleEmpire</title>`.
  const runsOn =
    bare &&
    closer &&
    nameOf(s, draft).startsWith(closer) &&
    (closer !== parent || closers[1] === parent);
  if (runsOn) draft.end = draft.nameStop = draft.nameStart + closer.length;

  const name = nameOf(s, draft);
  // The next end tag decides, unless it could belong to either this element or its parent.
  const decided = complete || (closer !== undefined && (name !== parent || closer !== name));
  const opensByEndTags = closer === name && (name !== parent || closers[1] === name);
  const opensByLayout =
    nextIndent === undefined || nextIndent < 0 || nextIndent > s.indent || s.open.depth === 0;
  const opens = decided ? opensByEndTags : opensByLayout;

  const endsLine = /^[ \t]*[\r\n]/.test(windowAt(s, draft.end, REACH));
  const inText = s.open.depth > 0 && (s.indent < 0 || !endsLine);
  const isUnlikeTag = decided ? !opens : s.indent < 0 && name !== parent;
  if (bare && inText && isUnlikeTag) return bareLessThan(s);

  if (draft.faults.length > 0) draft.faults.length = 1;
  else draft.faults.push(() => missingBracket(s, draft, opens ? '>' : '/>'));
  if (!decided && !opens) s.open = s.open.noting({ strayExplained: name });
  return open(s, draft, !opens, !decided);
}

function open(s: State, draft: Draft, empty: boolean, doubtful: boolean): Token {
  s.need(draft.end);
  const name = s.names.get(cleanName(s, draft.nameStart, draft.nameStop));
  for (const fault of draft.faults) if (!s.isSaturated) s.report(fault());
  s.attributes.clear();
  for (const { start, nameStop, from, to } of draft.attributes) {
    const attribute = s.names.get(cleanName(s, start, nameStop));
    const isProse =
      from === nameStop &&
      (s.attributes.has(attribute) || nameEnd(s.text, start) < nameStop || attribute.prefix);
    const isOtherBranch = draft.foreignEnd !== undefined && s.attributes.has(attribute);
    if (!isProse && !isOtherBranch) addAttribute(s, attribute, start, from, to, TO_NORMALIZE);
  }
  normalizeValues(s);
  const token = openElement(s, name, draft.end, empty, true);
  if (doubtful && !empty) s.element = s.open = s.open.noting({ endExplained: true });
  return token;
}
