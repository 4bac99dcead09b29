const SLICE_MS = 8;

/** Thrown into work whose result is no longer wanted. */
export class Cancelled extends Error {
  override name = 'Cancelled';
}

/** Lets long work share its thread: it calls `breathe` often, and is paused once per slice. */
export class Pace {
  private sliceStart = performance.now();
  private cancelled = false;

  constructor(private readonly parent?: Pace) {}

  get isCancelled(): boolean {
    return this.cancelled || this.parent?.isCancelled === true;
  }

  cancel(): void {
    this.cancelled = true;
  }

  /** Throws `Cancelled` once the work has been cancelled. */
  readonly breathe = async (): Promise<void> => {
    if (performance.now() - this.sliceStart >= SLICE_MS) {
      // A timer takes at least a millisecond, and four in a browser.
      await new Promise((resolve) =>
        (typeof setImmediate === 'function' ? setImmediate : setTimeout)(resolve),
      );
      this.sliceStart = performance.now();
    }
    if (this.isCancelled) throw new Cancelled();
  };
}
