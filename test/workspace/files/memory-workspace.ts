/** Files, open documents and settings in memory, wired to the real state as the extension wires it. */
import { ByteSource } from '../../../src/io/byte-source';
import { bytesInMemory } from '../../../src/io/bytes';
import { Pace } from '../../../src/io/pace';
import { TextSource } from '../../../src/io/text-source';
import { ORIGIN, positionAfter } from '../../../src/parser/text';
import { Snapshot } from '../../../src/trace/snapshot';
import { reportingReads } from '../../../src/workspace/files/entity-reads';
import { Snapshots } from '../../../src/workspace/files/snapshots';
import { CheckAll } from '../../../src/workspace/problems/check-all';
import { LiveProblems } from '../../../src/workspace/problems/live-problems';
import { deferred } from '../../support/deferred';

const ROOT = 'file:///w/';
export const uriOf = (name) => ROOT + name;
const nameOf = (uri) => uri.slice(ROOT.length);
const folderOf = (uri) => uri.slice(0, uri.lastIndexOf('/'));
export const codesOf = (problems) => problems.map(({ code }) => code);

export async function until(condition) {
  while (!condition()) await new Promise((resolve) => setImmediate(resolve));
}

export class MemoryWorkspace {
  /** Texts by name. */
  disk = new Map();
  documents = new Map();
  settings = { diagnostics: true, options: {}, validator: undefined };
  /** What is listed: in each collection, the problems' codes by name. */
  shown = { syntax: new Map(), validity: new Map(), checkAll: new Map() };
  changes = [];
  errors = [];
  /** Those that have not been disposed of. */
  subscriptions = new Set();
  holds = new Map();

  constructor(files = {}) {
    this.disk = new Map(Object.entries(files));
    const fileEvents = {
      watchFolderOf: (file, listener) =>
        this.subscribe({ folder: folderOf(file), written: listener, deleted: listener }),
      onDidSave: (saved) => this.subscribe({ saved }),
    };
    const isClosed = (document) => document.isClosed;
    const shared = {
      snapshotOf: (document) => this.snapshots.of(document),
      savedBytesOf: ({ name }) => this.pass(`bytes ${name}`),
      showError: (error) => this.errors.push(error),
    };
    this.snapshots = new Snapshots({
      fileEvents,
      isClosed,
      uriOf: ({ name }) => uriOf(name),
      textOf: ({ text }) => new TextSource(text),
      createSnapshot: ({ name }, text, onRead) => this.createSnapshot(name, text, onRead),
      onChange: (change) => {
        this.changes.push(change);
        this.live.update(change.document);
      },
    });
    this.live = new LiveProblems({
      ...shared,
      isClosed,
      isWanted: () => this.settings.diagnostics,
      showSyntax: ({ name }, { problems }) => this.show('syntax', name, problems),
      showValidity: ({ name }, problems) => this.show('validity', name, problems),
      clear: ({ name }) => this.clearLive(name),
    });
    this.checkAll = new CheckAll({
      ...shared,
      fileEvents,
      liveDocument: (file) =>
        this.settings.diagnostics ? this.documents.get(nameOf(file)) : undefined,
      snapshotOfFile: (file, onRead) => this.snapshotOfFile(nameOf(file), onRead),
      findFiles: async () => {
        const names = [...this.disk.keys()].filter((name) => name.endsWith('.xml'));
        await this.pass('find');
        return names.map(uriOf);
      },
      watchWorkspace: (listeners) => this.subscribe(listeners),
      show: (file, problems) => this.show('checkAll', nameOf(file), problems),
      clearAll: () => this.shown.checkAll.clear(),
    });
  }

  /** The codes that the Problems view would list, by name. */
  get problems() {
    const all = {};
    for (const collection of Object.values(this.shown))
      for (const [name, codes] of collection) (all[name] ??= []).push(...codes);
    return all;
  }

  /** Waits until all work has ended, and gives `problems`. */
  async settled() {
    await until(() => this.live.isIdle && this.checkAll.isIdle);
    if (this.errors.length > 0) throw this.errors[0];
    return this.problems;
  }

  /** Holds up the next `find`, `read NAME` or `bytes NAME`. A held read gives the old text. */
  hold(step) {
    const [reached, released] = [deferred(), deferred()];
    this.holds.set(step, { reached, released });
    return { reached: reached.promise, release: released.resolve, fail: released.reject };
  }

  check(pace = new Pace(), onProgress = () => {}) {
    return this.checkAll.run(pace, onProgress);
  }

  write(name, text) {
    this.disk.set(name, text);
    this.tell('written', name);
  }

  delete(name) {
    this.disk.delete(name);
    this.tell('deleted', name);
  }

  open(name, text = this.disk.get(name)) {
    const document = { name, text, isClosed: false };
    this.documents.set(name, document);
    this.live.update(document);
    this.checkAll.changed(uriOf(name));
    return document;
  }

  edit(document, from, to, text) {
    const old = document.text;
    const at = (before) => positionAfter(ORIGIN, before);
    const head = old.slice(0, from);
    const edit = { start: at(head), end: at(old.slice(0, to)), newEnd: at(head + text) };
    document.text = head + text + old.slice(to);
    this.snapshots.edited(document, () => ({ edit, text }));
  }

  save(document) {
    this.write(document.name, document.text);
    this.tell('saved', document.name);
    this.snapshots.saved(document);
    this.live.update(document);
  }

  close(document) {
    document.isClosed = true;
    this.documents.delete(document.name);
    this.snapshots.closed(document);
    this.clearLive(document.name);
    this.checkAll.changed(uriOf(document.name));
  }

  configure(settings) {
    Object.assign(this.settings, settings);
    this.snapshots.readAgainWhere(() => true);
    for (const document of this.documents.values()) this.live.update(document);
  }

  dispose() {
    for (const each of [this.snapshots, this.live, this.checkAll]) each.dispose();
  }

  async snapshotOfFile(name, onRead) {
    const text = this.disk.get(name);
    await this.pass(`read ${name}`);
    if (text === undefined) throw new Error(`${name} does not exist.`);
    return this.createSnapshot(name, new ByteSource(bytesInMemory(Buffer.from(text))), onRead);
  }

  createSnapshot(name, source, onRead) {
    const resolve = (id) => {
      const systemId = new URL(id.systemId, id.baseURI).href;
      const content = this.disk.get(nameOf(systemId));
      return content === undefined ? new Error('it does not exist.') : { systemId, content };
    };
    const { options, validator } = this.settings;
    const resolveEntity = reportingReads(resolve, [], onRead);
    const all = { ...options, systemId: uriOf(name), resolveEntity };
    return new Snapshot(source, 'builtin', all, validator);
  }

  async pass(step) {
    const hold = this.holds.get(step);
    this.holds.delete(step);
    hold?.reached.resolve();
    return hold?.released.promise;
  }

  show(collection, name, problems) {
    if (problems.length > 0) this.shown[collection].set(name, codesOf(problems));
    else this.shown[collection].delete(name);
  }

  clearLive(name) {
    for (const collection of ['syntax', 'validity']) this.show(collection, name, []);
  }

  subscribe(listeners) {
    this.subscriptions.add(listeners);
    return { dispose: () => this.subscriptions.delete(listeners) };
  }

  tell(event, name) {
    const uri = uriOf(name);
    for (const each of [...this.subscriptions])
      if (!each.folder || each.folder === folderOf(uri)) each[event]?.(uri);
  }
}
