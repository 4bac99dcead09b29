// Takes one measurement in a process of its own, and prints it as JSON. Usage: probe NAME ARGS...
import { readFileSync } from 'node:fs';
import { ByteSource } from '../../src/io/byte-source';
import { fileBytes } from '../../src/io/node/file-bytes';
import { Pace } from '../../src/io/pace';
import { TextSource } from '../../src/io/text-source';
import { ORIGIN, positionAfter } from '../../src/parser/text';
import { Listing } from '../../src/trace/listing/listing';
import { Snapshot } from '../../src/trace/snapshot';
import { SAX2_VIEW } from '../../src/trace/views/view';
import { seededRandom } from '../lib/mutate.mjs';
import { CONTENDERS, charactersRead } from './contenders.mjs';

async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

const PROBES = {
  /** The best of at least five runs and one second. */
  async speed(task, contender, file) {
    const text = readFileSync(file, 'utf8');
    const times = [];
    for (const start = performance.now(); times.length < 5 || performance.now() - start < 1000;) {
      times.push(await timed(() => CONTENDERS[task][contender](text)));
    }
    return { best: Math.min(...times), read: charactersRead() / times.length };
  },

  /** What the panel does with a file that it streams. */
  async pages(file) {
    const start = performance.now();
    const snapshot = new Snapshot(new ByteSource(await fileBytes(file)), 'builtin', {});
    const listing = new Listing(snapshot.trace(), SAX2_VIEW);
    const counting = listing.follow(snapshot.finish(), new Pace());
    while (listing.rowCount === 0) await new Promise((later) => setTimeout(later));
    await listing.slice(0, 100);
    const firstRows = performance.now() - start;
    await counting;
    const pass = performance.now() - start;
    const random = seededRandom(1);
    const times = [];
    while (times.length < 200)
      times.push(await timed(() => listing.slice(random(listing.rowCount), 100)));
    return { firstRows, pass, slowestPage: Math.max(...times), events: listing.eventCount };
  },

  /** From an edit to its problems. Each character is typed at a random place, and deleted again. */
  async edits(file) {
    const text = readFileSync(file, 'utf8');
    let snapshot;
    const parse = () => (snapshot = new Snapshot(new TextSource(text), 'builtin', {})).problems();
    const fulls = [];
    while (fulls.length < 5) fulls.push(await timed(parse));

    const apply = (edit, typed) => {
      snapshot = snapshot.edited(
        snapshot.source.replace(edit.start.offset, edit.end.offset, typed),
        edit,
      );
      return snapshot.problems();
    };
    const random = seededRandom(1);
    const times = [];
    while (times.length < 300) {
      const typed = 'abc <>/"&\n'[random(10)];
      const start = positionAfter(ORIGIN, text.slice(0, random(text.length)));
      const end = positionAfter(start, typed);
      times.push(await timed(() => apply({ start, end: start, newEnd: end }, typed)));
      await apply({ start, end, newEnd: start }, '');
    }
    times.sort((a, b) => a - b);
    return { full: Math.min(...fulls), median: times[150], p95: times[285], slowest: times.at(-1) };
  },
};

const [name, ...args] = process.argv.slice(2);
PROBES[name](...args).then((result) => console.log(JSON.stringify(result)));
