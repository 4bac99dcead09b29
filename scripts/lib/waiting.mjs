// Waiting for conditions. It uses nothing of Node.js, so the suite inside VS Code has it too.

/** In milliseconds. It only ends a wait that has failed, so it is long enough for a busy machine. */
export const GIVE_UP = 90_000;

/** Tries `check` until it neither throws nor gives false, and returns what it gave. */
export async function eventually(check, timeout = GIVE_UP) {
  for (const deadline = Date.now() + timeout; ;) {
    try {
      const result = await check();
      if (result !== false) return result;
      throw new Error(`This never became true: ${check}`);
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await new Promise((later) => setTimeout(later, 50));
  }
}

/**
 * Repeats an action that VS Code can lose without a sign, such as a click on a row that moves.
 * `attempt` is told how long to wait for the effect. That time doubles, so a slow machine gets enough.
 */
export function retried(attempt) {
  let timeout = 1500;
  return eventually(() => attempt((timeout *= 2)));
}
