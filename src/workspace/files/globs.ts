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
