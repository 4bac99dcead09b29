/** All long work on a thread shares one slice of time, so that several jobs block it no longer than one. */
const SLICE_MS = 8;

let sliceStart = performance.now();
const waiting: (() => void)[] = [];

/** A timer takes at least a millisecond, and four in a browser. */
const later = (task: () => void): void =>
  void (typeof setImmediate === 'function' ? setImmediate : setTimeout)(task);

/** One job for each turn of the event loop. */
function resumeNext(): void {
  sliceStart = performance.now();
  waiting.shift()?.();
  if (waiting.length > 0) later(resumeNext);
}

/** Once the slice is used up, this waits until other tasks, and the jobs that waited first, have run. */
export function takeTurn(): Promise<void> | undefined {
  if (performance.now() - sliceStart < SLICE_MS) return undefined;
  return new Promise((resume) => {
    if (waiting.push(resume) === 1) later(resumeNext);
  });
}
