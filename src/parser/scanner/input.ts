import { Char, Is, XML_10, XML_11, isHighSurrogate } from '../base/chars';
import type { Position } from '../base/position';
import { Units } from './units';

/** Thrown when a production runs out of buffered text. The token is read again once there is more. */
export const STARVED = new Error('More input is needed.');

/** How much queued text joins the buffer at once. */
const CHUNK = 0x8000;
/** A starved token longer than this waits until it can double, which keeps rereading linear. */
const SHORT_TOKEN = 0x400;

const HUGE_TOKEN = 0x40000;
/** Every chunk holds this delimiter. */
const ANYTHING = [''];

/**
 * A window on text that arrives in chunks, and the line count up to the read position.
 *
 * `text` is one flat string that ends in a NUL. No production accepts that character, so scanning
 * loops need no bounds check: where one stops, `need` tells the end of the buffer from a fault.
 */
export class Input {
  text = '\0';
  /** The same as `text`. */
  units = Units.of(this.text);
  /** The length of `text` without its final NUL. */
  length = 0;
  /** The document's part of `text` holds a carriage return. */
  hasReturns = false;
  /** Nothing follows `text`. */
  ended = false;
  classes = XML_10;
  /** The document offset of `text[0]`. */
  base = 0;

  /** The read position, as an index into `text`. */
  pos = 0;
  line = 1;
  /** The document offset at which `line` starts. */
  lineStart = 0;

  /** The same three for the start of the current token. */
  start = 0;
  startLine = 1;
  startLineStart = 0;

  /** The furthest offset that was looked at ahead of a token. An edit before it may change the token. */
  horizon = 0;

  /** The last position computed, from which a later one in the same token counts on. */
  lastPosition: Position | undefined = undefined;

  private readonly queue: string[] = [];
  private queued = 0;
  private closed = false;
  /** How many of the queued chunks are known not to end the current token. */
  private searched = 0;
  /** One of these must come before the starved token can end, if that is known. */
  private awaited: readonly string[] | undefined = undefined;

  write(chunk: string): void {
    if (this.closed) throw new Error('The input has already ended.');
    if (chunk === '') return;
    this.queue.push(chunk);
    this.queued += chunk.length;
  }

  close(): void {
    this.closed = true;
  }

  /** Call before acting on what stands at `index`: it throws STARVED unless that is known. */
  need(index: number): void {
    if (this.base + index > this.horizon) this.horizon = this.base + index;
    if (this.ended || index < this.length - 1) return;
    if (index >= this.length || isHighSurrogate(this.text.charCodeAt(index))) throw STARVED;
  }

  /** Throws STARVED for a token that can go on only at one of `delimiters`, none of which is buffered. */
  starveFor(...delimiters: string[]): never {
    this.awaited = delimiters;
    throw STARVED;
  }

  /** Whether `literal` stands at `index`. It waits for more input only while that is possible. */
  sees(literal: string, index: number): boolean {
    for (let i = 0; i < literal.length; i++) {
      if (this.text.charCodeAt(index + i) === literal.charCodeAt(i)) continue;
      this.need(index + i);
      return false;
    }
    return true;
  }

  /** The position of `text[index]`, which must not lie before the current token. */
  positionAt(index: number): Position {
    const offset = this.base + index;
    const last = this.lastPosition;
    const resumes = last && last.offset >= this.base + this.start && last.offset <= offset;
    let line = resumes ? last.line : this.startLine;
    let lineStart = resumes ? last.offset - last.column + 1 : this.startLineStart;
    const { text, classes } = this;
    for (let i = resumes ? last.offset - this.base : this.start; i < index; i++) {
      if (classes[text.charCodeAt(i)] & Is.LineEnd && !this.startsTwoCharacterLineEnd(i)) {
        line++;
        lineStart = this.base + i + 1;
      }
    }
    return (this.lastPosition = { offset, line, column: offset - lineStart + 1 });
  }

  startsTwoCharacterLineEnd(index: number): boolean {
    if (this.text.charCodeAt(index) !== Char.Return) return false;
    const next = this.text.charCodeAt(index + 1);
    return next === Char.LineFeed || (next === Char.NextLine && this.classes === XML_11);
  }

  /** Moves the read position, counting the lines on the way. */
  advance(index: number): void {
    const { offset, line, column } = this.positionAt(index);
    this.pos = index;
    this.line = line;
    this.lineStart = offset - column + 1;
  }

  /**
   * The length so far of huge markup that nothing queued could end, or else 0. Such markup is left
   * in its chunks, so that refusing it costs a fraction of what reading it would.
   */
  protected endlessLength(): number {
    const { text, pos, queue } = this;
    const pending = this.length - pos;
    if (pending < HUGE_TOKEN || this.closed) return 0;
    this.awaited ??= /^<[^<>]*$/.test(text.slice(pos)) ? ['<', '>'] : ANYTHING;
    for (; this.searched < queue.length; this.searched++) {
      const before = (queue[this.searched - 1] ?? text.slice(0, -1)).slice(-1);
      const chunk = before + queue[this.searched];
      if (this.awaited.some((delimiter) => chunk.includes(delimiter))) return 0;
    }
    return pending + this.queued;
  }

  /** Drops what was read and takes in queued text. `most` bounds the doubling of a long token. */
  protected refill(most: number): boolean {
    const pending = this.length - this.pos;
    const wanted = pending > SHORT_TOKEN ? Math.max(1, Math.min(pending, most - pending)) : 1;
    if (this.queued < wanted && !this.closed) return false;

    const parts = [this.text.slice(this.pos, this.length)];
    let taken = 0;
    for (let room = Math.max(CHUNK, wanted); room > 0 && this.queued > 0;) {
      const chunk = this.queue[taken];
      const part = chunk.slice(0, room);
      if (part.length < chunk.length) this.queue[taken] = chunk.slice(room);
      else this.queue[taken++] = '';
      parts.push(part);
      room -= part.length;
      this.queued -= part.length;
    }
    this.queue.splice(0, taken);
    this.searched = 0;
    this.awaited = undefined;
    parts.push('\0');

    this.base += this.pos;
    this.pos = this.start = 0;
    this.text = parts.join('');
    this.units = Units.of(this.text, this.units);
    this.length = this.text.length - 1;
    this.hasReturns = this.text.includes('\r');
    this.ended = this.closed && this.queued === 0;
    return true;
  }
}
