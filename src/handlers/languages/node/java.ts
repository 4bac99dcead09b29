/** How to start a Java program or handler class with the probe inside it. */
import { readdir, readFile } from 'node:fs/promises';
import { basename, delimiter, dirname, join, resolve } from 'node:path';
import { runProcess } from '../../run/node/process';
import { RunError, type CompileError, type RunRequest } from '../../run/runner';
import { findJava, NoJdk } from './java-home';
import type { Launch } from './launch';

/** Compiling is not the user's code at work, so a short time limit does not apply to it. */
const LEAST_COMPILE_SECONDS = 120;

/** For a JVM that lives a second or two. Without its performance data, a killed one leaves no file. */
const QUICK_START = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-XX:-UsePerfData'];

/** We read what it prints as UTF-8. JDK 19 renamed the properties. */
const PRINT_UTF8 = ['stdout', 'stderr', 'sun.stdout', 'sun.stderr'].map(
  (stream) => `-D${stream}.encoding=UTF-8`,
);

export const isJava = (path: string): boolean => /\.java$/i.test(path);

/** Compiles the probe and the user's source into `scratch`. `probes` is the folder that holds `java`. */
export async function prepareJava(
  request: RunRequest,
  scratch: string,
  probes: string,
): Promise<Launch> {
  const { program, folder, document } = request;
  if (!('path' in program)) throw new TypeError('A command has no source to compile.');
  const java = await findJava(request);
  const path = resolve(folder, program.path);
  const classPath = await expanded(program.classPath ?? [], folder);
  request.onStep?.(`Compiling ${basename(path)}`);
  const source = [path, program.className ?? '', classPath.join(delimiter)];
  await build(java, request, scratch, probes, source);
  const { main, sources } = readReport(await readFile(join(scratch, 'report'), 'utf8'), path);
  const command = [
    java,
    '-XX:-UsePerfData',
    ...PRINT_UTF8,
    ...agentOptions(scratch),
    `-Dxmltrace.sources=${join(scratch, 'sources.txt')}`,
    ...['-cp', [join(scratch, 'classes'), ...classPath].join(delimiter)],
    ...main,
    resolve(folder, document),
  ];
  return { command, env: {}, sources };
}

/** The variables that put the probe into every JVM that a command starts. None if there is no JDK. */
export async function javaEnvironment(
  request: RunRequest,
  scratch: string,
  probes: string,
): Promise<Record<string, string>> {
  try {
    await build(await findJava(request), request, scratch, probes);
  } catch (error) {
    if (error instanceof NoJdk) return {};
    throw error;
  }
  const ours = agentOptions(scratch).map((option) => `"${option.replaceAll('"', `"'"'"`)}"`);
  return { JAVA_TOOL_OPTIONS: [process.env.JAVA_TOOL_OPTIONS ?? '', ...ours].join(' ').trim() };
}

/** On the boot class path, because the JDK's own parser has to see the probe. */
function agentOptions(scratch: string): string[] {
  const jar = join(scratch, 'probe.jar');
  return [`-Xbootclasspath/a:${jar}`, `-javaagent:${jar}`];
}

async function build(
  java: string,
  { pace, seconds }: RunRequest,
  scratch: string,
  probes: string,
  source: readonly string[] = [],
): Promise<void> {
  const home = resolve(probes, 'java');
  const exit = await runProcess(
    [java, ...QUICK_START, join(home, 'Build.java'), home, scratch, ...source],
    {
      folder: scratch,
      // The user's options are for their program, and may clash with ours.
      env: { JAVA_TOOL_OPTIONS: '', JDK_JAVA_OPTIONS: '' },
      seconds: Math.max(seconds, LEAST_COMPILE_SECONDS),
      pace,
    },
  );
  if (exit.timedOut) throw new RunError('The Java compiler did not finish in time.');
  const said = exit.stderr.replace(/^(NOTE: )?Picked up .*\s*/gm, '').trim();
  if (exit.status !== 0) throw new RunError(`The Java compiler failed: ${said}`);
}

/** Absolute entries, with `lib/*` spelled out, which `java` understands but the compiler's API does not. */
async function expanded(classPath: readonly string[], folder: string): Promise<string[]> {
  const entries = classPath.map(async (entry) => {
    const path = resolve(folder, entry);
    if (basename(path) !== '*') return [path];
    const names = await readdir(dirname(path)).catch(() => []);
    return names.filter((name) => /\.jar$/i.test(name)).map((name) => join(dirname(path), name));
  });
  return (await Promise.all(entries)).flat();
}

/** Reads what `Report.java` wrote, and throws if the code cannot be run. */
function readReport(report: string, path: string): { main: string[]; sources: string[] } {
  const records = report.split('\0').map((record) => record.split('\t'));
  const all = (kind: string): string[][] =>
    records.filter(([first]) => first === kind).map((parts) => parts.slice(1));
  const errors = all('error').map(compileError);
  if (errors.length > 0) {
    throw new RunError(`${basename(path)} does not compile.${hintFor(errors)}`, errors);
  }
  const [refusal] = all('refusal');
  if (refusal) throw new RunError(refusal.join(' '));
  const [program] = all('program');
  return {
    main: program ?? ['xmltrace.HandlerMain', ...all('handler')[0]],
    sources: all('source').flat(),
  };
}

function compileError([path, line, column, ...message]: string[]): CompileError {
  return {
    path,
    start: { line: Number(line), column: Number(column) },
    message: message.join(' '),
  };
}

/** The compiler names a missing package, or for a missing class the package that lacks it. */
const MISSING = /^package (\S+) does not exist|location: package (\S+)/;

function hintFor(errors: readonly CompileError[]): string {
  const missing = errors.flatMap(({ message }) => MISSING.exec(message)?.slice(1).join('') ?? []);
  if (missing.some((name) => /^org\.(xmlpull|kxml2)\b/.test(name))) {
    return ' XmlPull is not part of the JDK: put the jar of kXML2 on the class path.';
  }
  // AndroidX and the Support Library are not in android.jar.
  if (missing.some((name) => /^android\.(?!support\b)/.test(name))) {
    return " Of Android, only Log, Xml and TextUtils run here. With the SDK's android.jar on the class path the rest compiles, but throws when it is called.";
  }
  return missing.length > 0
    ? ` A library with ${missing[0]} may be missing from the class path.`
    : '';
}
