import { Char, nameEnd, spaceEnd, spaceStart } from '../base/chars';
import { shorten } from '../base/describe';
import { conflictMarker, heldText, markerAt, textInConflict } from '../causes/conflict';
import { declarationAfterBreak, noteOutputAfter, outputBefore, textBefore } from '../causes/output';
import { doctype } from '../dtd/doctype';
import { unknownMarkup } from '../recovery/markup';
import { reportCutOff } from '../recovery/unclosed';
import type { State } from '../scanner/state';
import { Once } from '../scanner/tentative';
import { Mode, Token } from '../scanner/token';
import { CDATA_START, startCdata } from './cdata';
import { TEXT_PIECE, characterData } from './character-data';
import { isBadByte, reportIllegal } from './characters';
import { comment } from './comment';
import { startsDeclaration, xmlDeclaration } from './declaration';
import { closeElement, endTag } from './end-tag';
import { nextDocument } from './fragment';
import { instruction } from './instruction';
import { endOfEntity, reference } from './reference';
import { startTag } from './start-tag';

/** document ::= prolog element Misc* */
export function startDocument(s: State): Token {
  s.need(s.pos);
  // A string that was read from a file as UTF-8 still has the mark. It takes no column.
  if (s.base + s.pos === 0 && !s.decoding && s.text.charCodeAt(0) === Char.ByteOrderMark) {
    s.pos = s.start = s.lineStart = s.startLineStart = 1;
  }
  xmlDeclaration(s);
  s.mode = Mode.Outside;
  return Token.StartDocument;
}

/** content ::= CharData? ((element | Reference | CDSect | PI | Comment) CharData?)* */
export function content(s: State): Token {
  const code = s.units.codes[s.pos];
  const { facts } = s;
  if (facts.heldText !== undefined) return heldText(s, facts.heldText);
  if (code === Char.Less) return markup(s);
  if (code === Char.Ampersand) return reference(s);
  if (s.pos < s.length) return facts.conflict ? textInConflict(s) : characterData(s);
  s.need(s.pos);
  return s.frames.length > 0 ? endOfEntity(s) : endOfInput(s);
}

function markup(s: State): Token {
  const next = s.units.codes[s.pos + 1];
  if (next === Char.Slash) return endTag(s);
  if (next === Char.Question) return declarationAfterBreak(s) ?? instruction(s);
  if (next !== Char.Bang) return startTag(s);
  if (s.sees('<!--', s.pos)) return comment(s);
  if (s.sees(CDATA_START, s.pos)) return startCdata(s);
  return s.sees('<!DOCTYPE', s.pos) ? doctype(s) : unknownMarkup(s);
}

/** Misc ::= Comment | PI | S */
export function outside(s: State): Token {
  const { text, pos } = s;
  s.need(pos);
  if (pos === s.length) return endOfInput(s);
  const boundary = s.options.fragment && s.facts.sawRoot ? nextDocument(s) : undefined;
  if (boundary !== undefined) return boundary;
  const foreign = foreignOutside(s);
  if (foreign !== undefined) return foreign;
  if (text.charCodeAt(pos) === Char.Less) return markup(s);

  let end = Math.min(spaceEnd(text, pos, s.classes), pos + TEXT_PIECE);
  s.need(end);
  if (s.startsTwoCharacterLineEnd(end - 1) && end > pos) end++;
  if (end === pos) return (s.facts.sawRoot ? undefined : textBefore(s)) ?? textOutsideRoot(s);
  if (s.base + pos <= 1 && startsDeclaration(s, end)) return beforeDeclaration(s, end);
  s.advance(end);
  s.indent = s.line > s.startLine ? s.base + end - s.lineStart : -1;
  s.blank = s.rawLineEnds = true;
  return Token.Space;
}

/** What has a cause of its own outside the root element, or nothing for the grammar to go on. */
function foreignOutside(s: State): Token | undefined {
  const { pos, facts } = s;
  if (facts.cause === 'binary') {
    s.mode = Mode.Stopping;
    return Token.Skipped;
  }
  const marker = markerAt(s, pos);
  if (marker && (facts.conflict || !marker.startsWith('='))) return conflictMarker(s, marker);
  if (!facts.sawRoot || s.options.fragment || spaceEnd(s.text, pos, s.classes) > pos)
    return undefined;
  if (s.sees('<!--', pos) || (s.sees('<?', pos) && !startsDeclaration(s, pos))) return undefined;
  const output = outputBefore(s);
  if (output === undefined) noteOutputAfter(s);
  return output;
}

/** One error covers all the text up to the next tag. */
function textOutsideRoot(s: State): Token {
  const { text, pos } = s;
  s.need(pos + TEXT_PIECE);
  const less = text.slice(pos, pos + TEXT_PIECE).indexOf('<');
  const end = less < 0 ? Math.min(s.length, pos + TEXT_PIECE) : pos + less;
  if (!s.facts.sawRoot && startsDeclaration(s, end)) return beforeDeclaration(s, end);

  const side = s.facts.sawRoot ? 'after' : 'before';
  const fault = s.facts.sawRoot ? Once.TextAfterRoot : Once.TextBeforeRoot;
  if (isBadByte(s, pos)) reportIllegal(s, pos);
  else if (!s.isSuppressed(fault)) {
    s.suppress(fault);
    s.fail('text-outside-root', pos, spaceStart(text, end, pos), describeText(s, end), side);
  }
  s.advance(s.startsTwoCharacterLineEnd(end - 1) ? end + 1 : end);
  s.indent = -1;
  return Token.Skipped;
}

function beforeDeclaration(s: State, end: number): Token {
  const found = spaceEnd(s.text, s.pos) >= end ? 'white space' : describeText(s, end);
  const problem = s.fail('content-before-declaration', s.pos, end, found);
  if (s.base + s.pos <= 1) problem.detail = { kind: 'starts-file' };
  s.advance(end);
  xmlDeclaration(s);
  return Token.Skipped;
}

function describeText(s: State, end: number): string {
  const first = s.describe(s.pos);
  if (first.startsWith('U+') || nameEnd(s.text, s.pos) === s.pos) return first;
  return `the text "${shorten(
    s.text
      .slice(s.pos, end)
      .split(/[\r\n]/, 1)[0]
      .trim(),
    30,
  )}"`;
}

function endOfInput(s: State): Token {
  if (s.open.depth > 0) reportCutOff(s);
  else if (!s.facts.sawRoot) reportMissingRoot(s);
  s.mode = Mode.Stopping;
  return Token.Skipped;
}

/** A cut-off prolog, or text in the root's place, has said it already. */
function reportMissingRoot(s: State): void {
  if (!s.isSuppressed(Once.UnexpectedEnd) && !s.isSuppressed(Once.TextBeforeRoot))
    s.fail('missing-root', s.pos, s.pos);
}

/** Closes one thing that is still open, innermost first, and at last the document. */
export function stop(s: State): Token {
  if (s.cdata) {
    s.cdata = undefined;
    return Token.EndCdata;
  }
  if (s.open.depth > s.floor) {
    s.empty = false;
    closeElement(s);
    s.mode = Mode.Stopping;
    return Token.EndTag;
  }
  if (s.frames.length === 0) return Token.EndDocument;
  s.leave();
  return Token.EndEntity;
}
