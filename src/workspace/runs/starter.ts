import { RunError, type Program } from '../../handlers/run/runner';
import type { Pace } from '../../io/pace';
import { UserError } from '../../io/user-error';
import { Latest } from '../latest';
import type { ProgramChoices, RunTarget } from './choices';
import type { KeptRun, Runs } from './runs';

export interface RunJob<Target> {
  readonly target: Target;
  readonly program: Program;
  readonly isTest: boolean;
}

/** Gets the document's remembered program. Gives nothing if the user backs out. */
export type ChooseProgram = (last: Program | undefined) => Program | Promise<Program | undefined>;

/** Runs the code. Cancelling the pace ends it. */
export type Execute = (pace: Pace) => Promise<KeptRun>;

/** What the editor does for a run. */
export interface RunHost<Target> {
  /** Throws if no document is open. */
  currentTarget(): Target;
  /** Asks whether the program may run several times. */
  confirmTest(program: Program): Promise<boolean>;
  /** Saves what the program reads, and shows the document. Gives nothing if it cannot be shown. */
  prepare(job: RunJob<Target>): Promise<Execute | undefined>;
  failed(job: RunJob<Target>, error: RunError): void;
}

/** Takes a run from the user's choice of a program to its result in `Runs`, one run at a time. */
export class RunStarter<Target extends RunTarget> {
  private readonly latest = new Latest();
  /** The programs that the user has agreed to test, as JSON. */
  private readonly confirmed = new Set<string>();
  private running: Pace | undefined;

  constructor(
    private readonly runs: Runs,
    private readonly choices: ProgramChoices,
    private readonly host: RunHost<Target>,
  ) {}

  /** Ends when the run has. Throws `Cancelled` if it was cancelled, and the earlier run stays. */
  async start(choose: ChooseProgram, isTest = false): Promise<void> {
    if (this.running) throw new UserError('A handler is still running. Wait for it, or cancel it.');
    const target = this.host.currentTarget();
    const program = await choose(this.choices.of(target));
    if (!program || (isTest && !(await this.mayTest(program)))) return;
    await this.choices.set(target, program);
    await this.run({ target, program, isTest });
  }

  /** Ends the program that is running, and starts no other. */
  dispose(): void {
    this.latest.dispose();
  }

  private async mayTest(program: Program): Promise<boolean> {
    const key = JSON.stringify(program);
    if (!this.confirmed.has(key) && (await this.host.confirmTest(program))) this.confirmed.add(key);
    return this.confirmed.has(key);
  }

  private async run(job: RunJob<Target>): Promise<void> {
    const uri = job.target.uri.toString();
    const pace = (this.running = this.latest.begin());
    try {
      const kept = await this.execute(job, pace);
      pace.throwIfCancelled();
      if (kept) this.runs.set(uri, kept);
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      pace.throwIfCancelled();
      this.runs.set(uri, undefined);
      this.host.failed(job, error);
    } finally {
      if (this.running === pace) this.running = undefined;
    }
  }

  private async execute(job: RunJob<Target>, pace: Pace): Promise<KeptRun | undefined> {
    pace.throwIfCancelled();
    const execute = await this.host.prepare(job);
    pace.throwIfCancelled();
    // Read only now, because saving may format the document.
    const { document } = job.target;
    const version = document?.version;
    const kept = await execute?.(pace);
    return kept && { ...kept, outdatedBy: version === document?.version ? undefined : 'document' };
  }
}
