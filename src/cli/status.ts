export enum Status {
  NotWellFormed = 1,
  /** Of `run`: the user's code. */
  Failed = NotWellFormed,
  Unusable = 2,
}

/** The worst status wins. It is set at once, so that it also holds when the pipe closes early. */
export function exitWith(status: Status): void {
  process.exitCode = Math.max(Number(process.exitCode ?? 0), status);
}
