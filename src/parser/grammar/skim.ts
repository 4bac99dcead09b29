/**
 * A fast lane for those who need no positions. It passes over tokens that are certainly sound and
 * certainly ordinary, and stops before any other, leaving the scanner as `step` would have.
 * So it reports nothing and decides no verdict: in doubt it stops, and the productions take over.
 *
 * It is one long function because that keeps the state in registers, and it makes an `OpenElement`
 * only for what is still open when it stops. On the benchmark's files that saves a third of the time.
 */
import { Char, Is } from '../base/chars';
import { OpenElement } from '../scanner/elements';
import { Follows, NO_NAME, type Name } from '../scanner/names';
import type { State } from '../scanner/state';
import { runEnd } from '../scanner/units';
import { TEXT_PIECE } from './character-data';

/** What was passed over. An empty-element tag counts as two tags. */
export interface Skimmed {
  tags: number;
  texts: number;
  blanks: number;
  comments: number;
}

export const nothingSkimmed = (): Skimmed => ({ tags: 0, texts: 0, blanks: 0, comments: 0 });

/** Hears the tags and text that are passed over. Of the scanner it may use the text and the attributes. */
export interface SkimListener {
  /** Returning false leaves the tag to `step`, and so its end tag too. */
  skimmedStart(name: Name, uri: string): boolean;
  skimmedEnd(name: Name, uri: string): void;
  /** Indexes into the scanner's text, whose line ends are as written. */
  skimmedText(from: number, to: number, isBlank: boolean, parent: Name): void;
}

/** The elements that the current call has opened: their names, and seven numbers for each. */
const MOST_OPEN = 64;
const FIELDS = 7;
const openNames = new Array<Name>(MOST_OPEN).fill(NO_NAME);
const openTags = new Int32Array(MOST_OPEN * FIELDS);

/** Passes at most `most` tokens, all of which end before the offset `until`. Call it in content. */
export function skim(
  s: State,
  most: number,
  until: number,
  skimmed: Skimmed,
  listener?: SkimListener,
): void {
  const { classes, names, attributes, namespaces, limits, open } = s;
  const { codes } = s.units;
  const { scope } = open;
  const limit =
    Math.min(s.length, until - s.base, s.pos + TEXT_PIECE, s.pos + limits.maxMarkupLength) | 0;
  const deepest = open.clues ? 0 : Math.min(MOST_OPEN, limits.maxDepth - open.depth);
  let { pos, indent, onlySpace, lastChild } = s;
  let parent = open.name;
  let depth = 0;
  /** Lines since the call began, and the index at which the last of them starts. */
  let lines = 0;
  let lineStart = 0;
  /** Room for tokens. An empty-element tag takes two. */
  let left = (most - 1) | 0;
  let texts = 0;
  let blanks = 0;
  let comments = 0;

  tokens: for (; left > 0; left--) {
    let i = pos;
    let code = codes[i];
    let newLines = lines;
    let newLineStart = lineStart;

    if (code !== Char.Less) {
      let nonSpaceEnd = pos;
      for (; code !== Char.Less && i < limit; code = codes[i]) {
        if (code === Char.Space || code === Char.Tab) i++;
        else if (code === Char.LineFeed) {
          newLines++;
          newLineStart = ++i;
          while (i < limit && codes[i] === Char.Space && codes[i + 1] === Char.Space) i += 2;
        } else if (classes[code] & Is.PlainText) {
          nonSpaceEnd = i = runEnd(codes, classes, Is.PlainText, i, limit);
        } else if (code === Char.Return && codes[i + 1] === Char.LineFeed) i++;
        else break;
      }
      if (i === pos || i >= limit || (code !== Char.Less && code !== Char.Ampersand)) break;
      listener?.skimmedText(pos, i, nonSpaceEnd === pos, parent);
      if (nonSpaceEnd === pos) blanks++;
      else {
        texts++;
        onlySpace = false;
      }
      indent = newLines > lines && newLineStart >= nonSpaceEnd ? i - newLineStart : -1;
    } else if ((code = codes[i + 1]) === Char.Slash) {
      i += parent.length + 3;
      if (
        depth === 0 ||
        i >= limit ||
        codes[i - 1] !== Char.Greater ||
        !parent.standsAt(s, pos + 2)
      )
        break;
      if (indent >= 0 && indent !== openTags[(depth - 1) * FIELDS]) break;
      listener?.skimmedEnd(parent, namespaces ? parent.uri : '');
      lastChild = parent;
      parent = --depth === 0 ? open.name : openNames[depth - 1];
      onlySpace = false;
      indent = -1;
    } else if (code === Char.Bang) {
      if (listener || codes[i + 2] !== Char.Hyphen || codes[i + 3] !== Char.Hyphen) break;
      for (i += 4; i < limit; i++) {
        code = codes[i];
        if (code === Char.Hyphen && codes[i + 1] === Char.Hyphen) break;
        if ((classes[code] & (Is.Legal | Is.LineEnd)) === Is.Legal) continue;
        if (code === Char.LineFeed) {
          newLines++;
          newLineStart = i + 1;
        } else if (code !== Char.Return || codes[i + 1] !== Char.LineFeed) break tokens;
      }
      if ((i += 3) >= limit || codes[i - 1] !== Char.Greater) break;
      comments++;
      onlySpace = false;
      indent = -1;
    } else {
      const isFirst = lastChild === NO_NAME;
      const name = names.read(
        s,
        i + 1,
        isFirst ? Follows.AsFirstChild : Follows.AsSibling,
        isFirst ? parent : lastChild,
      );
      if (name === NO_NAME || name.slot === parent.slot || depth >= deepest) break;
      if ((namespaces && name.scope !== scope) || name.type?.hasQualifiedDefaults) break;
      if (listener && name.type?.changesAttributes) break;
      code = codes[(i += name.length + 1)];

      let attribute = name;
      let prefix = '';
      let room = limits.maxAttributes - (name.type?.defaults.length ?? 0);
      if (room < 0) break;
      if (listener || code !== Char.Greater) attributes.clear();
      while (code !== Char.Greater && code !== Char.Slash) {
        const gap = i;
        for (; ; code = codes[++i]) {
          if (code === Char.Space || code === Char.Tab) continue;
          if (code === Char.LineFeed) {
            newLines++;
            newLineStart = i + 1;
          } else if (code !== Char.Return || codes[i + 1] !== Char.LineFeed) break;
        }
        if (code === Char.Greater || code === Char.Slash) break;

        const start = i;
        attribute = names.read(s, i, Follows.AsAttribute, attribute);
        if (i === gap || attribute === NO_NAME || --room < 0 || attributes.has(attribute))
          break tokens;
        if (namespaces && !attribute.isPlain) {
          if (attribute.declaresNamespace || attribute.scope !== scope) break tokens;
          if (prefix !== '' && prefix !== attribute.prefix) break tokens;
          prefix = attribute.prefix;
        }
        if (codes[(i += attribute.length)] !== Char.Equals) break tokens;
        const quote = codes[++i];
        // The rare quote comes first: a comparison that has never run makes V8 compile all this again.
        if (quote !== Char.Apostrophe && quote !== Char.Quote) break tokens;
        const otherQuote = Char.Quote + Char.Apostrophe - quote;
        do code = codes[(i = runEnd(codes, classes, Is.PlainValue, i, limit))];
        while (i < limit && code === otherQuote);
        if (i === limit || code !== quote) break tokens;
        if (!listener) attributes.claim(attribute);
        else {
          const slot = attributes.add(attribute, start, start + attribute.length + 2, i);
          if (namespaces && !attribute.isPlain) slot.uri = attribute.uri;
        }
        code = codes[++i];
      }
      const empty = code === Char.Slash;
      if ((empty && codes[++i] !== Char.Greater) || ++i >= limit) break;
      if (listener?.skimmedStart(name, namespaces ? name.uri : '') === false) break;

      if (empty) {
        listener?.skimmedEnd(name, namespaces ? name.uri : '');
        left--;
        lastChild = name;
      } else {
        const at = depth * FIELDS;
        openTags[at] = indent;
        openTags[at + 1] = pos;
        openTags[at + 2] = lines;
        openTags[at + 3] = lineStart;
        openTags[at + 4] = i;
        openTags[at + 5] = newLines;
        openTags[at + 6] = newLineStart;
        openNames[depth++] = parent = name;
        lastChild = NO_NAME;
      }
      onlySpace = !empty;
      indent = -1;
    }
    pos = i;
    lines = newLines;
    lineStart = newLineStart;
  }

  openElements(s, depth);
  s.pos = pos;
  s.line += lines;
  if (lines > 0) s.lineStart = s.base + lineStart;
  s.indent = indent;
  s.onlySpace = onlySpace;
  s.lastChild = lastChild;
  skimmed.tags += most - 1 - left - texts - blanks - comments;
  skimmed.texts += texts;
  skimmed.blanks += blanks;
  skimmed.comments += comments;
}

function openElements(s: State, count: number): void {
  const { base, line } = s;
  const column = (at: number) =>
    (openTags[at + 1] > 0 ? openTags[at] - openTags[at + 2] : base + openTags[at] - s.lineStart) +
    1;
  for (let depth = 0, at = 0; depth < count; depth++, at += FIELDS) {
    const name = openNames[depth];
    // prettier-ignore
    s.open = new OpenElement(
      s.open, name, s.namespaces ? name.uri : '', s.open.scope, openTags[at], undefined,
      base + openTags[at + 1], line + openTags[at + 2], column(at + 1),
      base + openTags[at + 4], line + openTags[at + 5], column(at + 4),
    );
  }
}
