import { takeTurn } from './turns';

/** Thrown into work whose result is no longer wanted. */
export class Cancelled extends Error {
  override name = 'Cancelled';
}

export interface PaceOptions {
  /** The work is part of this one's: it ends when that is cancelled, and waits while that is held. */
  readonly parent?: Pace;
  /** Is awaited at each breath, with the offset that the work has reached, if it reads a source. */
  readonly onBreath?: (offset?: number) => Promise<void> | void;
}

/**
 * The one way to cancel work, and to let it share its thread. Long work calls `breathe` often.
 * Work that waits for a process or a server uses `onCancel`.
 */
export class Pace {
  private cancelled = false;
  private gate: { readonly opened: Promise<void>; open(): void } | undefined;
  private readonly listeners = new Set<() => void>();

  constructor(private readonly options: PaceOptions = {}) {}

  get isHeld(): boolean {
    return this.gate !== undefined || (this.options.parent?.isHeld ?? false);
  }

  get isCancelled(): boolean {
    return this.cancelled || (this.options.parent?.isCancelled ?? false);
  }

  cancel(): void {
    this.cancelled = true;
    this.release();
    for (const listener of this.listeners) listener();
  }

  throwIfCancelled(): void {
    if (this.isCancelled) throw new Cancelled();
  }

  /** Calls `listener` once at the cancel, or now if that has happened. The result stops listening. */
  onCancel(listener: () => void): () => void {
    if (this.isCancelled) {
      listener();
      return () => {};
    }
    const once = (): void => {
      stop();
      listener();
    };
    const leaveParent = this.options.parent?.onCancel(once);
    const stop = (): void => {
      this.listeners.delete(once);
      leaveParent?.();
    };
    this.listeners.add(once);
    return stop;
  }

  /** Gives the result of work that cannot be stopped, or throws `Cancelled` at once at a cancel. */
  wait<T>(work: PromiseLike<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const stop = this.onCancel(() => reject(new Cancelled()));
      void Promise.resolve(work).then(resolve, reject).finally(stop);
    });
  }

  /** Makes the work wait at its next breath, until `release`. */
  hold(): void {
    let open = () => {};
    const opened = new Promise<void>((resolve) => (open = resolve));
    this.gate ??= { opened, open };
  }

  release(): void {
    this.gate?.open();
    this.gate = undefined;
  }

  /** Waits, so that work which the next keystroke would cancel is not begun. */
  async rest(milliseconds: number): Promise<void> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const rested = new Promise((resolve) => (timer = setTimeout(resolve, milliseconds)));
    await this.wait(rested).finally(() => clearTimeout(timer));
    await this.breathe();
  }

  /** Throws `Cancelled` once the work has been cancelled. */
  async breathe(offset?: number): Promise<void> {
    const { parent, onBreath } = this.options;
    if (onBreath) await onBreath(offset);
    await (parent ? this.wait(parent.breathe(offset)) : takeTurn());
    if (this.gate) await this.wait(this.gate.opened);
    this.throwIfCancelled();
  }
}

/** Whether `work` ends within so many milliseconds. If it fails meanwhile, so does this. */
export function endsWithin(work: Promise<unknown>, milliseconds: number): Promise<boolean> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, milliseconds, false);
    void work.then(() => resolve(true), reject).finally(() => clearTimeout(timer));
  });
}

/** Gives nothing for work that was cancelled. Any other failure stays one. */
export async function unlessCancelled<T>(work: Promise<T>): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof Cancelled) return undefined;
    throw error;
  }
}
