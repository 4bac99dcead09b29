import { Char, isReferable, nameEnd, nameTokenEnd } from '../base/chars';
import { describeCharacter, hex } from '../base/describe';
import type { Range } from '../base/position';
import { createProblem, type Problem } from '../base/problems';
import { entitySource } from '../dtd/external';
import type { Entity } from '../dtd/model';
import type { State } from '../scanner/state';
import { Mode, Token } from '../scanner/token';
import { literalText } from './character-data';

const PREDEFINED = new Map([
  ['amp', '&'],
  ['lt', '<'],
  ['gt', '>'],
  ['quot', '"'],
  ['apos', "'"],
]);

/** What follows an ampersand. With neither `text` nor `fault`, it is the entity called `name`. */
export interface Reference {
  readonly end: number;
  /** What stands between `&` and `;`. */
  readonly name: string;
  /** The characters that it stands for, or after a fault those that were probably meant. */
  readonly text?: string;
  readonly fault?: (range: Range) => Problem;
}

/**
 * Reference ::= '&' Name ';' | '&#' [0-9]+ ';' | '&#x' [0-9a-fA-F]+ ';'
 */
export function readReference(text: string, start: number, xml11: boolean): Reference {
  const numeric = text.charCodeAt(start + 1) === Char.Hash;
  const end = numeric ? nameTokenEnd(text, start + 2) : nameEnd(text, start + 1);
  const name = text.slice(start + 1, end);
  const closed = text.charCodeAt(end) === Char.Semicolon;
  const code = numeric ? characterCode(name) : NaN;
  const meaning = numeric ? referableCharacter(code, xml11) : PREDEFINED.get(name);

  if (!closed || name === '') {
    // In a URL, `&lt=5` is a parameter, not a reference that lost its end.
    return meaning === undefined || text.charCodeAt(end) === Char.Equals
      ? {
          end: start + 1,
          name: '',
          text: '&',
          fault: (range) => createProblem('bare-ampersand', range),
        }
      : {
          end,
          name,
          text: meaning,
          fault: (range) => createProblem('missing-semicolon', range, `&${name}`),
        };
  }
  if (!numeric || meaning !== undefined) return { end: end + 1, name, text: meaning };
  const pair = surrogatePairAt(text, start);
  if (pair) {
    const digits = hex(pair.code, 4);
    const reason = `is U+${digits} written as two surrogates, which XML does not allow. Write "&#x${digits};"`;
    return {
      end: pair.end,
      name,
      text: String.fromCodePoint(pair.code),
      fault: (range) =>
        createProblem('bad-character-reference', range, text.slice(start, pair.end), reason),
    };
  }
  const fault = (range: Range): Problem =>
    createProblem('bad-character-reference', range, `&${name};`, whyNotReferable(code));
  return { end: end + 1, name, text: `&${name};`, fault };
}

const LONGEST_PAIR = 32;

/** Two references at `start` to the halves that UTF-16 has for one character. */
export function surrogatePairAt(
  text: string,
  start: number,
): { code: number; end: number } | undefined {
  const match = /^&(#\w+);&(#\w+);/.exec(text.slice(start, start + LONGEST_PAIR));
  if (!match) return undefined;
  const [high, low] = [characterCode(match[1]) - 0xd800, characterCode(match[2]) - 0xdc00];
  if (![high, low].every((half) => half >= 0 && half < 0x400)) return undefined;
  return { code: 0x10000 + high * 0x400 + low, end: start + match[0].length };
}

function characterCode(name: string): number {
  if (/^#[0-9]+$/.test(name)) return parseInt(name.slice(1), 10);
  return /^#x[0-9a-fA-F]+$/.test(name) ? parseInt(name.slice(2), 16) : NaN;
}

function referableCharacter(code: number, xml11: boolean): string | undefined {
  return isReferable(code, xml11) ? String.fromCodePoint(code) : undefined;
}

function whyNotReferable(code: number): string {
  if (Number.isNaN(code)) return 'is not a number. Expected a form such as "&#233;" or "&#xE9;"';
  if (code > 0x10ffff) return 'lies beyond the last character of Unicode';
  return `stands for ${describeCharacter(code)}, which XML does not allow`;
}

/**
 * The general entity that a reference names, or a reason why it may not be used, or nothing if a
 * part of the DTD that was not read might declare it.
 */
export function findEntity(
  s: State,
  name: string,
  inExternalMarkup = false,
): Entity | Reference['fault'] {
  const entity = s.dtd?.entities.get(name);
  const forbid = (reason: string) => (range: Range) =>
    createProblem('forbidden-entity', range, `&${name};`, reason);
  const standalone = s.facts.standalone === true && !inExternalMarkup;
  if (!entity) {
    if (s.dtd && (s.dtd.damaged || (s.dtd.hasExternalMarkup && !standalone))) return undefined;
    return (range) => createProblem('undeclared-entity', range, `&${name};`);
  }
  if (entity.notation) return forbid('is unparsed data, which only an ENTITY attribute can name');
  if (entity.inExternalMarkup && standalone) {
    return forbid('is declared outside the document, which says standalone="yes"');
  }
  return entity;
}

/** A reference in content. */
export function reference(s: State): Token {
  const { text, pos } = s;
  const { end, name, text: data, fault } = readReference(text, pos, s.xml11);
  if (fault) {
    const stop = nameTokenEnd(text, pos + (text.charCodeAt(pos + 1) === Char.Hash ? 2 : 1));
    s.need(stop);
    // The second half of a surrogate pair may be yet to come.
    if (data === `&${name};`) s.need(pos + LONGEST_PAIR);
    // A reference that the end of the file cuts short is not a fault of its own.
    if (stop === s.length && s.frames.length === 0)
      return literalText(s, stop, text.slice(pos, stop));
    s.report(fault(s.range(pos, end)));
  }
  if (data !== undefined) return literalText(s, end, data, name);

  const range = s.range(pos, end);
  const entity = findEntity(s, name);
  let source: string | undefined;
  if (typeof entity === 'function') s.report(entity(range));
  else if (entity && s.frames.some((frame) => frame.entity === entity)) {
    s.fail('recursive-entity', pos, end, `&${name};`);
  } else if (entity) source = entitySource(s, entity, range);

  if (entity !== undefined) s.spend((source?.length ?? 1) - 1, 1);
  s.consume(end);
  s.name = name;
  s.onlySpace = false;
  if (typeof entity !== 'object' || source === undefined) return Token.SkippedEntity;
  s.reference = range;
  s.enter(entity, source, s.open.depth);
  return Token.StartEntity;
}

/** An entity's text must match `content` by itself. */
export function endOfEntity(s: State): Token {
  if (s.open.depth === s.floor) {
    s.leave();
    return Token.EndEntity;
  }
  s.fail('unbalanced-entity', s.pos, s.pos, `The element <${s.open.name.qName}>`);
  s.empty = false;
  s.closeTo = s.floor;
  s.mode = Mode.Closing;
  return Token.Skipped;
}
