import { ENTITY_TEXT, XML_10, XML_11, normalizeLineEnds } from '../base/chars';
import { describeCharacter } from '../base/describe';
import { LimitPassed, resolveLimits, type Limits } from '../base/limits';
import type { Position, Range } from '../base/position';
import {
  createProblem,
  type MessageArguments,
  type Problem,
  type WordedCode,
} from '../base/problems';
import { withoutUnread } from '../base/values';
import type { Decoding } from '../bytes/detect';
import type { DtdEvent, Entity } from '../dtd/model';
import { AttributeList, type AttributeSlot } from './attributes';
import { ROOT_SCOPE, Prefixes } from './bindings';
import { Context } from './context';
import { DOCUMENT } from './elements';
import { NameTable } from './names';
import type { ScannerOptions } from './options';
import type { Token } from './token';
import { Units } from './units';

const entityUnits = new WeakMap<Entity, Units>();

const MOST_PROBLEMS_IN_A_TOKEN = 1000;
/** What a reference costs at least, so that empty entities cannot multiply for free. */
const REFERENCE_COST = 20;
const ALLOWED_AMPLIFICATION = 100;

/**
 * Everything that the productions in grammar/, dtd/ and recovery/ read and write. It is one flat
 * object, for speed, built in layers by what becomes of a field:
 *
 * - `Input`: the buffer and the read position.
 * - `Tentative`: restored when a token starves, and kept by a checkpoint.
 * - `Context`: kept by a checkpoint.
 * - This class: neither. Its fields are settings, follow from the others, or describe one token.
 */
export class State extends Context {
  readonly limits: Limits;
  readonly namespaces: boolean;
  readonly names = new NameTable();
  /** How the text was made from bytes, if it was. */
  decoding: Decoding | undefined = undefined;
  /** Its owner shares a thread, and so wants `Token.Paused` now and then within a long token. */
  pauses = false;
  unfinished: Generator<void, Token> | undefined = undefined;

  // What follows from the context, kept for speed.
  prefixes = new Prefixes(ROOT_SCOPE);
  /** How many of the open elements up to `countedDepth` have each name. Only recovery asks. */
  readonly openNames = new Map<string, number>();
  countedDepth = 0;
  /** Delimiters that are known not to occur again in the document. */
  readonly exhausted = new Set<string>();

  // The current token.
  /** The element that a tag opens or closes. */
  element = DOCUMENT;
  readonly attributes = new AttributeList();
  /** The tag is an empty-element tag. */
  empty = false;
  /** In Mode.Closing, the depth at which to stop. */
  closeTo = 0;
  /** The name of an entity or the target of an instruction. */
  name = '';
  /** The text of a reference, comment or instruction. */
  data = '';
  /** The text is all white space. */
  blank = false;
  /** The text holds a line end other than a plain line feed. */
  rawLineEnds = false;
  declarations: DtdEvent[] = [];

  constructor(readonly options: ScannerOptions) {
    super();
    this.limits = resolveLimits(options);
    this.namespaces = options.namespaces ?? true;
  }

  get xml11(): boolean {
    return this.facts.version === '1.1';
  }

  /** The character classes of the document itself, outside entities. */
  get documentClasses(): Uint8Array {
    return this.xml11 ? XML_11 : XML_10;
  }

  /** Elements at this depth or above were opened outside the current entity. */
  get floor(): number {
    return this.frames.length === 0 ? 0 : this.frames[this.frames.length - 1].depth;
  }

  get tokenStart(): Position {
    if (this.reference) return this.reference.start;
    const offset = this.base + this.start;
    return { offset, line: this.startLine, column: offset - this.startLineStart + 1 };
  }

  get tokenEnd(): Position {
    if (this.reference) return this.reference.end;
    const offset = this.base + this.pos;
    return { offset, line: this.line, column: offset - this.lineStart + 1 };
  }

  /** The characters of a Text or Space token. */
  get characters(): string {
    const raw = this.text.slice(this.start, this.pos);
    return this.rawLineEnds ? normalizeLineEnds(raw, this.classes) : raw;
  }

  /** The characters of text that was skimmed. */
  textBetween(from: number, to: number): string {
    const raw = this.text.slice(from, to);
    return this.hasReturns ? normalizeLineEnds(raw, this.classes) : raw;
  }

  attributeValue(slot: AttributeSlot): string {
    const { value } = slot;
    return value === undefined
      ? this.text.slice(slot.valueStart, slot.valueEnd)
      : withoutUnread(value, slot.type);
  }

  /** Consumes markup up to `end`. */
  consume(end: number): void {
    this.checkLength(end);
    this.advance(end);
    this.indent = -1;
  }

  checkLength(end: number): void {
    if (end - this.start > this.limits.maxMarkupLength) throw new LimitPassed('maxMarkupLength');
  }

  /** Where `delimiter` next stands, or -1 if nowhere. The markup up to it must fit the limit. */
  find(delimiter: string, from: number): number {
    const inDocument = this.frames.length === 0;
    const found =
      inDocument && this.exhausted.has(delimiter) ? -1 : this.text.indexOf(delimiter, from);
    const end = found < 0 ? this.length : found + delimiter.length - 1;
    this.checkLength(end);
    if (found < 0 && !this.ended) this.starveFor(delimiter);
    this.need(end);
    if (found < 0 && inDocument) this.exhausted.add(delimiter);
    return found;
  }

  range(from: number, to: number): Range {
    return (
      this.reference ?? {
        start: this.positionAt(from),
        end: this.positionAt(Math.min(to, this.length)),
      }
    );
  }

  /** What stands at `index`, in words. */
  describe(index: number): string {
    this.need(index);
    if (index >= this.length)
      return `the end of the ${this.frames.length > 0 ? 'entity' : 'document'}`;
    return describeCharacter(this.text.codePointAt(index) ?? 0);
  }

  /** Reports a problem with `text[from..to)`. */
  fail<Code extends WordedCode>(
    code: Code,
    from: number,
    to: number,
    ...parts: MessageArguments<Code>
  ): Problem {
    return this.report(createProblem(code, this.range(from, to), ...parts));
  }

  report(problem: Problem, inEntity = this.frames.at(-1)?.entity): Problem {
    if (this.frames.length > 0 && problem.severity === 'error') {
      if (this.referenceFailed) return problem;
      this.referenceFailed = true;
    }
    if (inEntity) {
      problem.inEntity = true;
      problem.message = `In ${inEntity.label}: ${problem.message}`;
    }
    if (!this.isSaturated) this.problems.push(problem);
    return problem;
  }

  /** The token has so many problems that further ones are dropped. */
  get isSaturated(): boolean {
    return this.problems.length >= MOST_PROBLEMS_IN_A_TOKEN;
  }

  /** Charges the budget for one reference that gives `length` characters at nesting `depth`. */
  spend(length: number, depth: number): void {
    if (this.frames.length + depth > this.limits.maxEntityDepth)
      throw new LimitPassed('maxEntityDepth');
    this.expanded += Math.max(length, REFERENCE_COST);
    if (this.expanded <= this.limits.maxEntityText) return;
    const read = this.reference?.end.offset ?? this.base + this.pos;
    if (this.expanded > ALLOWED_AMPLIFICATION * read) throw new LimitPassed('maxEntityText');
  }

  /** Goes on reading in an entity's `source`, which ends in a NUL as `text` does. */
  enter(entity: Entity, source: string, depth: number): void {
    const { text, units, length, ended, classes, pos, start, line, lineStart, lastPosition } = this;
    this.frames.push({
      entity,
      depth,
      outer: { text, units, length, ended, classes, pos, start, line, lineStart, lastPosition },
    });
    this.text = source;
    this.units = entityUnits.get(entity) ?? Units.of(source);
    entityUnits.set(entity, this.units);
    this.length = source.length - 1;
    this.ended = true;
    this.classes = ENTITY_TEXT;
    this.pos = this.start = 0;
    this.lastPosition = undefined;
  }

  /** Returns to the text around the current entity. `reference` stays until the next step. */
  leave(): void {
    const frame = this.frames.pop();
    if (!frame) return;
    Object.assign(this, frame.outer);
    this.name = frame.entity.name;
    this.indent = -1;
  }
}
