/** libxml2 in a worker. It is synchronous and never gives its memory back, so it is ended when not needed. */
import { Cancelled, endsWithin, type Pace } from '../pace';
import type { JobMessage, Jobs, Reply, StartWorker, Thread } from './protocol';

export type { StartWorker };

/** In milliseconds. */
const TIMES = {
  job: 120_000,
  idle: 60_000,
  /** How long a cancelled job may go on. Ending it at once would lose the compiled schema at each keystroke. */
  grace: 500,
};
const POLL_MS = 20;

/** The worker did not start, died or took too long. The message is a clause that says which. */
export class LibxmlFailed extends Error {
  override name = 'LibxmlFailed';
}

/** Runs jobs one after another, in a worker that it starts when there is one to run. */
export class Libxml {
  private readonly times: typeof TIMES;
  private thread: Promise<Thread> | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private hear: (reply: Reply) => void = () => {};
  private idleTimer: ReturnType<typeof setTimeout> | undefined;
  private isDisposed = false;

  constructor(
    private readonly startWorker: StartWorker,
    times: Partial<typeof TIMES> = {},
  ) {
    this.times = { ...TIMES, ...times };
  }

  /** Rejects with `LibxmlFailed`, or with `Cancelled` after `pace.cancel` or `dispose`. */
  async run<Kind extends keyof Jobs>(
    kind: Kind,
    input: Jobs[Kind]['input'],
    pace: Pace,
  ): Promise<Jobs[Kind]['output']> {
    const job = { isBegun: false, isDropped: false };
    const replied = this.queue.then(() => {
      job.isBegun = !job.isDropped && !this.isDisposed;
      return job.isBegun ? this.exchange({ kind, input }) : { failure: 'it was cancelled' };
    });
    this.queue = replied;
    try {
      while (!(await endsWithin(replied, POLL_MS))) await pace.breathe();
    } catch (error) {
      job.isDropped = true;
      if (job.isBegun) this.endUnlessSoon(replied);
      throw error;
    }
    if (this.isDisposed) throw new Cancelled();
    const reply = await replied;
    if ('failure' in reply) throw new LibxmlFailed(reply.failure);
    return reply.output;
  }

  dispose(): void {
    this.isDisposed = true;
    this.end('it was cancelled');
  }

  private async exchange(job: JobMessage): Promise<Reply> {
    clearTimeout(this.idleTimer);
    const replied = new Promise<Reply>((resolve) => (this.hear = resolve));
    const limit = `it took longer than the limit of ${this.times.job / 1000} seconds`;
    const timer = inBackground(() => this.end(limit), this.times.job);
    const thread = (this.thread ??= this.start());
    thread
      .then((started) => started.post(job))
      .catch((error: unknown) => {
        const cause = error instanceof Error ? error.message : String(error);
        if (this.thread === thread) this.end(`this host did not start a worker (${cause})`);
      });
    const reply = await replied;
    clearTimeout(timer);
    if ('failure' in reply) this.end(reply.failure);
    else this.idleTimer = inBackground(() => this.end('it was idle'), this.times.idle);
    return reply;
  }

  private start(): Promise<Thread> {
    const thread: Promise<Thread> = Promise.resolve().then(() =>
      this.startWorker((reply) => {
        if (this.thread !== thread) return;
        if ('failure' in reply) this.end(reply.failure);
        else this.hear(reply);
      }),
    );
    return thread;
  }

  private endUnlessSoon(replied: Promise<Reply>): void {
    const timer = inBackground(() => this.end('it was cancelled'), this.times.grace);
    void replied.then(() => clearTimeout(timer));
  }

  /** A job under way gets the `failure`. */
  private end(failure: string): void {
    clearTimeout(this.idleTimer);
    this.thread?.then((thread) => thread.end()).catch(() => {});
    this.thread = undefined;
    this.hear({ failure });
  }
}

/** A timer that keeps no process alive. In a browser it is a number. */
function inBackground(action: () => void, milliseconds: number): ReturnType<typeof setTimeout> {
  const timer = setTimeout(action, milliseconds);
  if (typeof timer === 'object') timer.unref();
  return timer;
}
