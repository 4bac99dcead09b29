import picomatch from 'picomatch/posix';

/** Matches as VS Code does, whose globs have no negation and no groups: `!`, `(` and `|` are text. */
export function globTest(glob: string): (path: string) => boolean {
  const plain = glob
    .trim()
    .replace(/\/$/, '')
    .replace(/[()|"]/g, '[$&]');
  if (plain === '') return () => false;
  const matches = picomatch(plain, { dot: true, nonegate: true, noextglob: true, posix: true });
  return (path) => matches(path);
}

/** The values of the variables in a setting. Folders are the paths of URIs. */
export type PathVariables = Readonly<
  Record<'workspaceFolder' | 'fileDirname' | 'fileBasenameNoExtension', string>
>;

const VARIABLE = /\$\{(workspaceFolder|fileDirname|fileBasenameNoExtension)\}/g;

export const withVariables = (
  text: string,
  variables: PathVariables,
  quote = (value: string) => value,
): string => text.replace(VARIABLE, (_, name: keyof PathVariables) => quote(variables[name]));

/** VS Code writes a drive's letter in either case. */
const comparable = (path: string): string =>
  path.replace(/^\/[A-Z]:/, (drive) => drive.toLowerCase()).replace(/^\/|\/$/g, '');

const asLiteral = (value: string): string => comparable(value).replace(/[*?[\]{}\\]/g, '\\$&');

/** Whether a file association is for `path`. Its pattern matches at any depth, unless it starts with a folder's variable. */
export function isAssociated(pattern: string, path: string, variables: PathVariables): boolean {
  const glob = /^\$\{(workspaceFolder|fileDirname)\}/.test(pattern)
    ? pattern.replaceAll('\\', '/')
    : `**/${pattern.replace(/^(\*\*)?\//, '')}`;
  const matches = globTest(withVariables(glob, variables, asLiteral).replace(/^\//, ''));
  return matches(comparable(path)) || matches(path.replace(/^\//, ''));
}
