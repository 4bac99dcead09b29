import * as vscode from 'vscode';
import { SourceChanged } from '../../io/bytes';
import type { Disk, Spooled } from '../../io/disk';
import { Cancelled } from '../../io/pace';
import {
  DEFAULT_OPTIONS,
  NO_FILTERS,
  type Answers,
  type HostMessage,
  type Options,
  type PanelRequests,
  type Place,
  type Request,
  type Stored,
  type Tab,
} from '../../panel/protocol';
import type { Runs } from '../../workspace/runs/runs';
import type { Documents } from '../documents';
import {
  findDocument,
  findTab,
  isSameUri,
  isXml,
  messageOf,
  onDidCloseLastTab,
  showError,
  uriOfTab,
} from '../editor';
import { xmlFileTest } from '../files/xml-files';
import { prefersTab } from '../settings';
import { eventRequests } from './event-requests';
import { restoreOptions } from './options';
import { Places } from './places';
import { runRequests } from './run-requests';
import { Session } from './session';
import type { SessionOwner } from './session-context';
import {
  bytesSubject,
  documentSubject,
  isLarge,
  isUndecoded,
  subjectAt,
  type Subject,
} from './subject';

/** The one panel. It follows the active XML editor, and passes requests on to its session. */
export class Panel implements SessionOwner, vscode.Disposable {
  options = DEFAULT_OPTIONS;
  private readonly places: Places;
  private session: Session | undefined;
  private readonly shown = new vscode.EventEmitter<{ subject: Subject | undefined }>();
  private readonly subscriptions: vscode.Disposable;
  /** It has turned to another subject, or to none. */
  readonly onDidShow = this.shown.event;

  private readonly requests: Answers<PanelRequests> = {
    ready: () => {
      this.publish();
      this.session?.events.restorePlace(true);
    },
    configure: (options) => this.configure(options),
    stop: (stopped) => this.session?.setStopped(stopped),
    reload: async () => {
      if (this.session) this.start(await subjectAt(this.session.subject.uri, this.documents));
    },
    openSample: async () =>
      void (await vscode.commands.executeCommand('xmlTrace.openSample', 'catalog.xml')),
  };

  constructor(
    home: vscode.Uri,
    private readonly documents: Documents,
    readonly runs: Runs,
  ) {
    const { window, workspace } = vscode;
    this.places = new Places(home, {
      restored: (stored) => this.restore(stored),
      changed: () => this.placesChanged(),
      asked: (request) => this.answer(request),
    });
    this.subscriptions = vscode.Disposable.from(
      this.places,
      this.shown,
      window.onDidChangeActiveTextEditor((editor) => this.follow(editor)),
      window.tabGroups.onDidChangeTabs(() => void this.followLargeFile().catch(showError)),
      onDidCloseLastTab((uri) => this.closed(uri)),
      // A change of language closes a document and opens it again.
      workspace.onDidCloseTextDocument(
        (document) => document.isClosed && this.closed(document.uri),
      ),
      workspace.onDidOpenTextDocument(() => this.follow(window.activeTextEditor)),
    );
  }

  /** It is in sight as a view. */
  get isDocked(): boolean {
    return this.places.showsView;
  }

  get disk(): Disk | undefined {
    return this.documents.disk;
  }

  /** The session, if it traces `uri`. Without one, any session. */
  sessionOf(uri: vscode.Uri | undefined): Session | undefined {
    return !uri || isSameUri(uri, this.session?.subject.uri) ? this.session : undefined;
  }

  /** Shows the events of a document or a file. Without either, it shows what it showed before. */
  async show(uri: vscode.Uri | undefined, inTab = false): Promise<Session | undefined> {
    if (uri && !this.sessionOf(uri)) {
      const subject = await subjectAt(uri, this.documents);
      this.start(subject);
      const isVisible = vscode.window.visibleTextEditors.some(({ document }) =>
        isSameUri(uri, document.uri),
      );
      if (subject.editor && !isVisible) await this.showBeside(uri);
    }
    await this.reveal(inTab);
    return this.session;
  }

  /** Opens a new XML editor with this text, and shows its events. */
  async showText(content: string): Promise<vscode.TextDocument> {
    const document = await vscode.workspace.openTextDocument({ content, language: 'xml' });
    await this.showBeside(document.uri);
    await this.show(document.uri);
    return document;
  }

  showCode(path: string, line: number): Promise<void> {
    return this.showBeside(vscode.Uri.file(path), new vscode.Range(line - 1, 0, line - 1, 0));
  }

  showBytes(uri: vscode.Uri, bytes: Spooled, encoding?: string): Promise<void> {
    this.start(bytesSubject(uri, bytes, this.documents, encoding));
    return this.reveal();
  }

  showTab(tab: Tab): void {
    this.places.post({ type: 'tab', tab });
  }

  configure(options: Partial<Options>): void {
    this.options = { ...this.options, ...options };
    this.session?.events.refiltered();
    this.publish();
  }

  publish(place?: Place): void {
    this.places.post({
      type: 'status',
      options: this.options,
      document: this.session?.status,
      place,
    });
  }

  dispose(): void {
    this.subscriptions.dispose();
    this.session?.dispose();
  }

  /** Opens an editor where it does not cover the panel. */
  private async showBeside(uri: vscode.Uri, selection?: vscode.Range): Promise<void> {
    const viewColumn = this.places.freeColumn;
    await vscode.window.showTextDocument(uri, { viewColumn, selection, preview: false });
  }

  private start(subject: Subject | undefined): void {
    this.session?.dispose();
    this.session = subject && new Session(subject, this);
    this.shown.fire({ subject });
    this.publish();
  }

  /** A file that no editor shows has the room of one. */
  private reveal(inTab = false): Promise<void> {
    this.showTab('events');
    const hasNoEditor = this.session !== undefined && !this.session.subject.editor;
    return this.places.reveal(inTab || hasNoEditor || prefersTab());
  }

  private async restore(stored: Stored | undefined): Promise<void> {
    this.options = restoreOptions(stored?.options);
    const uri = typeof stored?.uri === 'string' ? vscode.Uri.parse(stored.uri) : undefined;
    if (uri && (findTab(uri) || (await isLarge(uri)))) {
      const subject = await subjectAt(uri, this.documents).catch(() => undefined);
      if (!this.session) this.start(subject);
    }
    if (!this.session) this.follow(vscode.window.activeTextEditor);
  }

  private placesChanged(): void {
    if (this.places.isOpen) return this.follow(vscode.window.activeTextEditor);
    // The choice of API lasts, but a forgotten filter would make the next trace look wrong.
    this.options = { ...this.options, ...NO_FILTERS };
    this.start(undefined);
  }

  private follow(editor: vscode.TextEditor | undefined): void {
    if (!this.places.isWatched) return;
    if (!editor || !isXml(editor.document) || this.sessionOf(editor.document.uri)) return;
    const { document } = editor;
    if (!isUndecoded(document)) return this.start(documentSubject(document, this.documents));
    subjectAt(document.uri, this.documents).then((subject) => {
      if (vscode.window.activeTextEditor === editor) this.start(subject);
    }, showError);
  }

  /** Such a file has a tab, but never becomes the active editor. */
  private async followLargeFile(): Promise<void> {
    const activeUri = () => uriOfTab(vscode.window.tabGroups.activeTabGroup.activeTab);
    const uri = activeUri();
    const isNew = (each: vscode.Uri) =>
      isSameUri(each, activeUri()) && !findDocument(each) && !this.sessionOf(each);
    if (!uri || !this.places.isWatched || !this.disk || !isNew(uri)) return;
    if (!(await isLarge(uri)) || !(await xmlFileTest(this.documents)(uri))) return;
    const subject = await subjectAt(uri, this.documents);
    if (isNew(uri)) this.start(subject);
  }

  private closed(uri: vscode.Uri): void {
    if (!this.sessionOf(uri)) return;
    this.start(undefined);
    const { activeTextEditor } = vscode.window;
    if (!isSameUri(uri, activeTextEditor?.document.uri)) this.follow(activeTextEditor);
  }

  private async answer({ id, name, args }: Request): Promise<HostMessage> {
    const { session } = this;
    const handlers = {
      ...this.requests,
      ...session?.shape,
      ...session?.matches.requests,
      ...(session && { ...eventRequests(session), ...runRequests(session) }),
    };
    // Some answers wait for a pass over the whole file, which shows its progress meanwhile.
    const ticker = setInterval(() => this.publish(), 250);
    try {
      const handler = handlers[name] as ((...args: unknown[]) => unknown) | undefined;
      if (!handler) throw new Cancelled();
      return { type: 'reply', id, result: await handler(...args) };
    } catch (error) {
      if (error instanceof SourceChanged) session?.failed(error);
      const isMoot = error instanceof Cancelled || error instanceof SourceChanged;
      return { type: 'reply', id, error: isMoot ? '' : messageOf(error) };
    } finally {
      clearInterval(ticker);
    }
  }
}
