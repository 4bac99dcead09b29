import type { Position, Range } from '../base/position';
import type { Entity } from '../dtd/model';
import { Prefixes, type Binding } from './bindings';
import type { Context } from './context';
import { OpenElement, type Clues } from './elements';
import type { ParserOptions } from './options';
import { Scanner } from './scanner';
import type { State } from './state';
import type { Tentative } from './tentative';
import { Mode } from './token';

/** A checkpoint keeps these as `inside`. */
type EntityFields = 'frames' | 'reference' | 'referenceFailed';
type Saved = Exclude<keyof Context, keyof Tentative | EntityFields> | 'facts' | 'expanded';

/** All that a scanner needs to go on between two tokens. It holds none of the document's text. */
export interface Checkpoint extends Readonly<Pick<State, Saved>> {
  /** Where the document's text goes on. */
  readonly position: Position;
  /** Set inside entities. */
  readonly inside?: {
    readonly reference: Range;
    readonly failed: boolean;
    readonly entities: readonly { entity: Entity; source: string; depth: number; pos: number }[];
  };
}

/** Whether the scanner stands where a checkpoint can be taken. */
export const canSave = (s: State): boolean => s.mode !== Mode.Closing && s.mode !== Mode.Stopping;

export function save(s: State): Checkpoint {
  const { frames, reference } = s;
  const { pos, line, lineStart } = frames.at(0)?.outer ?? s;
  const position = { offset: s.base + pos, line, column: s.base + pos - lineStart + 1 };
  const entities = frames.map(({ entity, depth }, i) => {
    const { text, pos } = frames.at(i + 1)?.outer ?? s;
    return { entity, depth, source: text, pos };
  });
  const inside =
    reference && frames.length > 0 ? { reference, failed: s.referenceFailed, entities } : undefined;
  return checkpointOf(s, { position, inside, open: s.open, cdata: s.cdata, runaway: s.runaway });
}

/** The parts of a checkpoint that hold positions. */
type Placed = 'position' | 'inside' | 'open' | 'cdata' | 'runaway';

/** Field by field, because an edit copies every later checkpoint, and a spread is much slower. */
function checkpointOf(
  rest: Omit<Checkpoint, Placed>,
  placed: Pick<Checkpoint, Placed>,
): Checkpoint {
  return {
    position: placed.position,
    inside: placed.inside,
    open: placed.open,
    cdata: placed.cdata,
    runaway: placed.runaway,
    mode: rest.mode,
    facts: rest.facts,
    dtd: rest.dtd,
    lastChild: rest.lastChild,
    onlySpace: rest.onlySpace,
    indent: rest.indent,
    expanded: rest.expanded,
    externals: rest.externals,
  };
}

/** A scanner that expects the text from `checkpoint.position` on. */
export function resume(
  { position, inside, ...saved }: Checkpoint,
  options: ParserOptions,
): Scanner {
  const s = Object.assign(new Scanner(options), saved);
  s.base = position.offset;
  s.line = position.line;
  s.lineStart = position.offset - position.column + 1;
  s.classes = s.documentClasses;
  s.prefixes = new Prefixes(s.open.scope);
  s.names.use(s.dtd);
  s.reference = inside?.reference;
  s.referenceFailed = inside?.failed ?? false;
  for (const { entity, source, depth, pos } of inside?.entities ?? []) {
    s.enter(entity, source, depth);
    s.pos = pos;
  }
  return s;
}

/** Whether the same text gives the same tokens after either checkpoint. */
export function areEquivalent(a: Checkpoint, b: Checkpoint): boolean {
  const plain = (c: Checkpoint) =>
    JSON.stringify([
      [c.position, c.mode, c.facts, c.cdata, c.expanded],
      [c.lastChild.qName, c.onlySpace, c.indent, c.runaway],
    ]);
  const sameDtd =
    a.dtd === b.dtd ||
    (a.dtd?.source === b.dtd?.source && a.externals.size + b.externals.size === 0);
  if (a.inside || b.inside || !sameDtd || a.open.depth !== b.open.depth || plain(a) !== plain(b))
    return false;

  const tag = ({ name, uri, indent, clues, start, end }: OpenElement) =>
    JSON.stringify([name.qName, uri, indent, clues, start, end]);
  for (let x = a.open, y = b.open; x !== y; x = x.parent, y = y.parent) {
    if (tag(x) !== tag(y) || !sameDeclarations(x, y)) return false;
    if (x.depth === 0) break;
  }
  return true;
}

function sameDeclarations(a: OpenElement, b: OpenElement): boolean {
  let x: Binding | undefined = a.scope;
  let y: Binding | undefined = b.scope;
  for (; x && y && x !== a.parent.scope && y !== b.parent.scope; x = x.outer, y = y.outer) {
    if (x.prefix !== y.prefix || x.uri !== y.uri) return false;
  }
  return x === a.parent.scope && y === b.parent.scope;
}

/** Returns a function that gives a checkpoint's copy with every range passed through `move`. */
export function checkpointMover(
  move: <T extends Range>(range: T) => T,
): (checkpoint: Checkpoint) => Checkpoint {
  const moved = new Map<OpenElement, OpenElement>();
  const moveClues = (clues: Clues): Clues => ({
    ...clues,
    ...(clues.endTakenBy && { endTakenBy: move(clues.endTakenBy) }),
    ...(clues.earlyEnd && { earlyEnd: move(clues.earlyEnd) }),
  });
  const moveChain = (innermost: OpenElement): OpenElement => {
    const fresh: OpenElement[] = [];
    for (let each = innermost; !moved.has(each); each = each.parent) {
      fresh.push(each);
      if (each.depth === 0) break;
    }
    for (const element of fresh.reverse()) {
      const { start, end, depth, parent, clues } = element;
      const range = depth === 0 ? element : move({ start, end });
      moved.set(
        element,
        OpenElement.at(
          range,
          depth === 0 ? undefined : moved.get(parent),
          element,
          clues && moveClues(clues),
        ),
      );
    }
    return moved.get(innermost) ?? innermost;
  };
  return (checkpoint) => {
    const { position, inside, open, cdata, runaway } = checkpoint;
    return checkpointOf(checkpoint, {
      position: move({ start: position, end: position }).start,
      inside: inside && { ...inside, reference: move(inside.reference) },
      open: moveChain(open),
      cdata: cdata && move(cdata),
      runaway: runaway && move(runaway),
    });
  };
}
