import { takeTurn } from './turns';

/** Thrown into work whose result is no longer wanted. */
export class Cancelled extends Error {
  override name = 'Cancelled';
}

/** Lets long work share its thread: it calls `breathe` often, and takes turns with all else. */
export class Pace {
  private cancelled = false;
  private gate: { readonly opened: Promise<void>; open(): void } | undefined;

  get isHeld(): boolean {
    return this.gate !== undefined;
  }

  cancel(): void {
    this.cancelled = true;
    this.release();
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
    await new Promise((resolve) => setTimeout(resolve, milliseconds));
    await this.breathe();
  }

  /** Throws `Cancelled` once the work has been cancelled. */
  readonly breathe = async (): Promise<void> => {
    await takeTurn();
    if (this.gate) await this.gate.opened;
    if (this.cancelled) throw new Cancelled();
  };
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
