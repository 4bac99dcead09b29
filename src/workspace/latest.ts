import { Pace } from '../io/pace';

/** The latest request wins: each one cancels the one before it. */
export class Latest {
  private current: Pace | undefined;
  private isDisposed = false;

  /** With a `parent`, every request also ends when that is cancelled. */
  constructor(private readonly parent?: Pace) {}

  /** Of the latest request, for further work that should end with it. */
  get pace(): Pace | undefined {
    return this.current;
  }

  /** Starts a request. Its work must check the pace after each wait, before it changes anything. */
  begin(): Pace {
    this.cancel();
    const pace = new Pace({ parent: this.parent });
    if (this.isDisposed) pace.cancel();
    return (this.current = pace);
  }

  /** Runs a request. Once a later one has begun, it throws `Cancelled`, whatever its work gives. */
  async run<T>(work: (pace: Pace) => PromiseLike<T>): Promise<T> {
    const pace = this.begin();
    pace.throwIfCancelled();
    const result = await pace.wait(work(pace));
    pace.throwIfCancelled();
    return result;
  }

  cancel(): void {
    this.current?.cancel();
    this.current = undefined;
  }

  /** Cancels the current request, and all later ones. */
  dispose(): void {
    this.isDisposed = true;
    this.cancel();
  }
}
