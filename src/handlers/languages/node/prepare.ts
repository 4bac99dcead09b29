import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { RunError, type RunRequest } from '../../run/runner';
import { isJava, javaEnvironment, prepareJava } from './java';
import { isJavaScript, nodeEnvironment, prepareJavaScript } from './javascript';
import type { Launch } from './launch';

const NO_JAVA = 'Java was not traced, because no JDK 11 or later was found.';

/** Finds and builds all that a program needs. Paths in the request are absolute. */
export async function prepare(
  request: RunRequest,
  scratch: string,
  probes: string,
): Promise<Launch> {
  const { program } = request;
  if ('command' in program) {
    if (!program.command[0]) throw new RunError('The command is empty.');
    const java = await javaEnvironment(request, scratch, probes);
    return {
      command: [...program.command],
      env: { ...nodeEnvironment(probes), ...java },
      caveat: java.JAVA_TOOL_OPTIONS ? undefined : NO_JAVA,
    };
  }
  const { path } = program;
  if (!(await stat(path).catch(() => undefined))?.isFile())
    throw new RunError(`There is no file ${path}.`);
  if (isJava(path)) return prepareJava(request, scratch, probes);
  if (isJavaScript(path)) return prepareJavaScript(path, request, probes);
  throw new RunError(`${basename(path)} is not a Java, JavaScript or TypeScript source file.`);
}
