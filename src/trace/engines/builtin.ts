import { moveRange, type Edit } from '../../io/edit';
import type { Pace } from '../../io/pace';
import { Recent } from '../../io/recent';
import { textBetween, type Source } from '../../io/source';
import { takeTurn } from '../../io/turns';
import type { ParserOptions } from '../../parser';
import {
  Scanner,
  Token,
  areEquivalent,
  canSave,
  checkpointMover,
  save,
  type Checkpoint,
} from '../../parser/engine';
import type { Problem } from '../../parser/problems';
import { KINDS, type TraceEvent } from '../event';
import { MOST_PROBLEMS, type Page, type Trace } from '../trace';
import { Recorder } from './recorder';
import { FAULTS_IN_A_BATCH, Scan } from './scan';
import { Sought } from './sought';
import { Tally } from './tally';

export interface BuiltinOptions extends ParserOptions {
  /** Tokens on a page. Tests make it small to put checkpoints everywhere. */
  readonly pageSize?: number;
}

interface IndexedPage extends Page {
  readonly checkpoint: Checkpoint;
  readonly tokens: number;
  /** How far past its end recovery looked, in characters. */
  readonly reach: number;
  /** Entities have used up the fixed part of their budget by its end. */
  readonly overBudget: boolean;
  /** Dropped once the pages before it hold enough. */
  readonly problems: readonly Problem[] | undefined;
}

const PAGE_SIZE = 4000;
/** A page also ends at this many characters for each token that it may hold. */
const CHARACTERS_PER_TOKEN = 16;
/** An ordinary token looks at no more than this after its end. */
const GLANCE = 16;
const PAGES_KEPT_READ = 4;
const DTD = KINDS.indexOf('dtd');
const PROBLEM = KINDS.indexOf('problem');

const isTag = (token: Token): boolean => token === Token.StartTag || token === Token.EndTag;

/**
 * The conforming engine. One pass checks the document and keeps a checkpoint and some counts for
 * each page. Events are parsed again from there whenever they are asked for.
 */
export class BuiltinTrace implements Trace {
  pages: IndexedPage[] = [];
  done = false;
  /** Where the next page starts. */
  private next: Checkpoint;
  /** The last pages of an earlier version. They hold again if the pass reaches one in its state. */
  private spare: IndexedPage[] = [];
  private sought: Sought | undefined;
  private readonly recent = new Recent(PAGES_KEPT_READ, (page) => this.read(this.pages[page]));

  constructor(
    readonly source: Source,
    private readonly options: BuiltinOptions = {},
  ) {
    this.next = save(new Scanner(options));
  }

  async run(pace: Pace): Promise<void> {
    const scan = new Scan(this.source, this.options, this.next);
    const s = scan.scanner;
    let problems = this.pages.reduce((sum, { counts }) => sum + counts[PROBLEM], 0);
    let spare = 0;
    while (!this.done) {
      const checkpoint = this.next;
      const { offset } = checkpoint.position;
      while (spare < this.spare.length && this.spare[spare].checkpoint.position.offset < offset)
        spare++;
      if (spare < this.spare.length && areEquivalent(this.spare[spare].checkpoint, checkpoint)) {
        this.pages = this.pages.concat(this.spare.slice(spare));
        break;
      }
      while (this.spare.at(spare)?.checkpoint.position.offset === offset) spare++;

      const tally = new Tally(s.open.depth);
      const meeting = this.spare.at(spare)?.checkpoint.position.offset ?? Infinity;
      let token = this.fill(s, tally, offset, meeting);
      while (token === undefined || token === Token.Starved) {
        if (token === Token.Starved) await scan.feed();
        await pace.breathe();
        token = this.fill(s, tally, offset, meeting);
      }
      this.next = save(s);
      this.pages.push({
        start: checkpoint.inside?.reference.start ?? checkpoint.position,
        open: checkpoint.open,
        lowestDepth: tally.lowestDepth,
        counts: tally.counts,
        errors: tally.errors,
        endsAtTag: isTag(token),
        checkpoint,
        tokens: tally.tokens,
        reach: s.horizon - this.next.position.offset,
        overBudget:
          s.expanded > s.limits.maxEntityText ||
          tally.problems.some(({ code }) => code === 'limit'),
        problems: problems < MOST_PROBLEMS ? tally.problems : undefined,
      });
      problems += tally.problems.length;
      if (token === Token.EndDocument) break;
      await pace.breathe();
    }
    this.done = true;
    this.spare = [];
  }

  /**
   * Counts tokens until the page is full, and returns the last. A page ends after a tag if it can,
   * so that runs of text stay whole, and at `meeting`, where a spare page starts. It returns nothing
   * when it is time for a pause.
   */
  private fill(s: Scanner, tally: Tally, start: number, meeting: number): Token | undefined {
    const size = this.options.pageSize ?? PAGE_SIZE;
    const length = size * CHARACTERS_PER_TOKEN;
    // Ending just short of a meeting would leave a sliver of a page after every edit.
    const slack = meeting - start < 2 * length ? 2 : 1;
    const enoughTokens = size * slack;
    const enoughText = Math.min(start + length * slack, meeting);
    for (let faults = 0; faults < FAULTS_IN_A_BATCH;) {
      tally.skim(s, enoughTokens - 1, enoughText);
      const token = s.step();
      if (token === Token.Starved) return token;
      if (token === Token.Paused) break;
      tally.add(s, token);
      if (s.problems.length > 0) faults++;
      if (token === Token.EndDocument) return token;

      const offset = s.frames.length === 0 ? s.base + s.pos : start;
      if ((tally.tokens < enoughTokens && offset < enoughText) || !canSave(s)) continue;
      const overfull = tally.tokens >= 2 * enoughTokens || offset >= enoughText + 2 * length;
      if (isTag(token) || offset === meeting || overfull) return token;
    }
    return undefined;
  }

  events(page: number): Promise<readonly TraceEvent[]> {
    return this.recent.get(page);
  }

  private async read({ checkpoint, tokens }: IndexedPage): Promise<TraceEvent[]> {
    const scan = new Scan(this.source, this.options, checkpoint);
    const recorder = new Recorder(scan.scanner);
    let left = tokens;
    const visit = (token: Token): boolean => {
      recorder.record(token);
      return --left === 0;
    };
    for await (const _ of scan.batches(visit)) await takeTurn();
    return recorder.take();
  }

  async problems(): Promise<Problem[]> {
    let found: Problem[] = [];
    for (const [index, { counts, problems }] of this.pages.entries()) {
      if (counts[PROBLEM] === 0) continue;
      found = found.concat(
        problems ?? (await this.events(index)).flatMap(({ problem }) => problem ?? []),
      );
      if (found.length >= MOST_PROBLEMS) break;
    }
    return found.slice(0, MOST_PROBLEMS);
  }

  async mayContain(page: number, lowerCase: string): Promise<boolean> {
    const { checkpoint, counts } = this.pages[page];
    const following = this.pages.at(page + 1)?.checkpoint;
    if (this.sought?.lowerCase !== lowerCase) this.sought = new Sought(lowerCase);
    const { sought } = this;
    const { dtd, inside, position } = checkpoint;
    if (!following || following.dtd !== dtd || counts[DTD] + counts[PROBLEM] > 0) return true;
    if (inside || following.inside || (dtd && sought.mayComeFrom(dtd))) return true;
    return sought.mayBeIn(
      await textBetween(this.source, position.offset, following.position.offset),
    );
  }

  edited(source: Source, edit: Edit): Trace {
    const trace = new BuiltinTrace(source, this.options);
    const { pages, done } = this;
    const endOf = (index: number) => (pages.at(index + 1)?.checkpoint ?? this.next).position.offset;
    let kept = 0;
    const whole = pages.length - (done ? 1 : 0);
    while (kept < whole && endOf(kept) + Math.max(GLANCE, pages[kept].reach) < edit.start.offset)
      kept++;
    trace.pages = pages.slice(0, kept);
    trace.next = pages.at(kept)?.checkpoint ?? this.next;

    const later = (done ? pages : this.spare).filter(
      ({ start }) => start.offset >= edit.end.offset && start.offset > 1,
    );
    // Beyond its fixed part, the entity budget depends on how much text comes before.
    if (!later.at(-1)?.overBudget) trace.spare = movePages(later, edit);
    return trace;
  }
}

function movePages(pages: readonly IndexedPage[], edit: Edit): IndexedPage[] {
  const moveCheckpoint = checkpointMover((range) => moveRange(range, edit));
  const moveProblem = (problem: Problem): Problem => ({
    ...moveRange(problem, edit),
    ...(problem.related && { related: moveRange(problem.related, edit) }),
  });
  return pages.map((page) => {
    const checkpoint = moveCheckpoint(page.checkpoint);
    const start = checkpoint.inside?.reference.start ?? checkpoint.position;
    // Field by field: this runs for most pages at every keystroke, and a spread is much slower.
    const { lowestDepth, counts, errors, endsAtTag, tokens, reach, overBudget } = page;
    const problems = page.problems?.map(moveProblem);
    const { open } = checkpoint;
    return {
      start,
      open,
      lowestDepth,
      counts,
      errors,
      endsAtTag,
      checkpoint,
      tokens,
      reach,
      overBudget,
      problems,
    };
  });
}
