import { spawnSync } from 'node:child_process';

/** Runs a program to its end. It throws if the program is not installed. */
export function run(command, args, options) {
  const result = spawnSync(command, args, { encoding: 'utf8', maxBuffer: 2 ** 29, ...options });
  if (result.error && result.error.code !== 'EPIPE') {
    throw new Error(`${command} could not be run: ${result.error.message}`);
  }
  return result;
}

/** What the program printed. It throws if the program failed. */
export function output(command, args, options) {
  const { status, stdout, stderr } = run(command, args, options);
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${stderr}${stdout}`);
  return stdout;
}
