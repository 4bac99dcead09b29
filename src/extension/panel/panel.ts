import * as vscode from 'vscode';
import { SourceChanged } from '../../io/byte-source';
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
import type { Runs } from '../handlers/runs';
import { xmlFileTest } from '../xml-files';
import { eventRequests } from './event-requests';
import { loadPage } from './html';
import { restoreOptions } from './options';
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

const VIEW_TYPE = 'xmlTrace.panel';

/** The one webview panel. It follows the active XML editor, and passes requests on to its session. */
export class Panel implements SessionOwner, vscode.Disposable {
  options = DEFAULT_OPTIONS;
  private view: vscode.WebviewPanel | undefined;
  private session: Session | undefined;
  private readonly serializer = vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
    deserializeWebviewPanel: (view, stored?: Stored) => this.restore(view, stored),
  });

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
    private readonly home: vscode.Uri,
    private readonly documents: Documents,
    readonly runs: Runs,
  ) {}

  get disk(): Disk | undefined {
    return this.documents.disk;
  }

  /** The session, if it traces `uri`. Without one, any session. */
  sessionOf(uri: vscode.Uri | undefined): Session | undefined {
    return !uri || isSameUri(uri, this.session?.subject.uri) ? this.session : undefined;
  }

  /** Shows the events of a document or a file. Without either, it shows what it showed before. */
  async show(uri: vscode.Uri | undefined): Promise<Session | undefined> {
    if (uri && !this.sessionOf(uri)) {
      const subject = await subjectAt(uri, this.documents);
      this.start(subject);
      const isVisible = vscode.window.visibleTextEditors.some(({ document }) =>
        isSameUri(uri, document.uri),
      );
      if (subject.editor && !isVisible) await this.showBeside(uri);
    }
    this.reveal();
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

  showBytes(uri: vscode.Uri, bytes: Spooled, encoding?: string): void {
    this.start(bytesSubject(uri, bytes, this.documents, encoding));
    this.reveal();
  }

  showTab(tab: Tab): void {
    this.post({ type: 'tab', tab });
  }

  configure(options: Partial<Options>): void {
    this.options = { ...this.options, ...options };
    this.session?.events.refiltered();
    this.publish();
  }

  publish(place?: Place): void {
    this.post({ type: 'status', options: this.options, document: this.session?.status, place });
  }

  dispose(): void {
    this.serializer.dispose();
    this.session?.dispose();
  }

  /** Opens an editor where it does not cover the panel. */
  private async showBeside(uri: vscode.Uri, selection?: vscode.Range): Promise<void> {
    const { Active, One, Two } = vscode.ViewColumn;
    const free = !this.view ? Active : this.view.viewColumn === One ? Two : One;
    await vscode.window.showTextDocument(uri, { viewColumn: free, selection, preview: false });
  }

  private start(subject: Subject | undefined): void {
    this.session?.dispose();
    this.session = subject && new Session(subject, this);
    this.publish();
  }

  private reveal(): void {
    this.showTab('events');
    if (this.view) return this.view.reveal(undefined, true);
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    this.attach(vscode.window.createWebviewPanel(VIEW_TYPE, 'XML Trace', place));
  }

  private async restore(view: vscode.WebviewPanel, stored: Stored | undefined): Promise<void> {
    if (this.view) return void view.dispose();
    this.options = restoreOptions(stored?.options);
    this.attach(view);
    const uri = typeof stored?.uri === 'string' ? vscode.Uri.parse(stored.uri) : undefined;
    if (uri && (findTab(uri) || (await isLarge(uri)))) {
      const subject = await subjectAt(uri, this.documents).catch(() => undefined);
      if (!this.session) this.start(subject);
    }
    if (!this.session) this.follow(vscode.window.activeTextEditor);
  }

  private attach(view: vscode.WebviewPanel): void {
    this.view = view;
    view.iconPath = vscode.Uri.joinPath(this.home, 'media', 'icon.png');
    loadPage(view.webview, this.home);
    const { window, workspace } = vscode;
    const subscriptions = vscode.Disposable.from(
      view.webview.onDidReceiveMessage((request: Request) => this.answer(request)),
      window.onDidChangeActiveTextEditor((editor) => this.follow(editor)),
      window.tabGroups.onDidChangeTabs(() => void this.followLargeFile().catch(showError)),
      onDidCloseLastTab((uri) => this.closed(uri)),
      // A change of language closes a document and opens it again.
      workspace.onDidCloseTextDocument(
        (document) => document.isClosed && this.closed(document.uri),
      ),
      workspace.onDidOpenTextDocument(() => this.follow(window.activeTextEditor)),
    );
    view.onDidDispose(() => {
      subscriptions.dispose();
      this.view = undefined;
      // The choice of API lasts, but a forgotten filter would make the next trace look wrong.
      this.options = { ...this.options, ...NO_FILTERS };
      this.start(undefined);
    });
  }

  private follow(editor: vscode.TextEditor | undefined): void {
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
    if (!uri || !this.disk || !isNew(uri)) return;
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

  private async answer({ id, name, args }: Request): Promise<void> {
    const { session } = this;
    const handlers = {
      ...this.requests,
      ...session?.shape,
      ...(session && { ...eventRequests(session), ...runRequests(session) }),
    };
    // Some answers wait for a pass over the whole file, which shows its progress meanwhile.
    const ticker = setInterval(() => this.publish(), 250);
    try {
      const handler = handlers[name] as ((...args: unknown[]) => unknown) | undefined;
      if (!handler) throw new Cancelled();
      this.post({ type: 'reply', id, result: await handler(...args) });
    } catch (error) {
      if (error instanceof SourceChanged) session?.failed(error);
      const isMoot = error instanceof Cancelled || error instanceof SourceChanged;
      this.post({ type: 'reply', id, error: isMoot ? '' : messageOf(error) });
    } finally {
      clearInterval(ticker);
    }
  }

  private post(message: HostMessage): void {
    void this.view?.webview.postMessage(message);
  }
}
