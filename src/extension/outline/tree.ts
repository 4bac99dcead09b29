import * as vscode from 'vscode';
import { unlessCancelled, type Pace } from '../../io/pace';
import { messageOf } from '../../io/user-error';
import { counted } from '../../parser/text';
import { MOST_LEVELS } from '../../shape/outline/outline';
import {
  ElementTree,
  countElements,
  type ElementItem,
  type TreeItem,
} from '../../shape/outline/tree';
import type { Snapshot } from '../../trace/snapshot';
import { Latest } from '../../workspace/latest';
import type { Documents } from '../documents';
import { command, findTab, isSameUri, isXml, nameOf, rangeIn } from '../editor';
import type { Panel } from '../panel/panel';
import { isEnabled, outlineOptions } from '../settings';
import { elementItem, rangeItem } from './tree-items';

const VIEW = 'xmlTrace.elements';
const SHOW = '_xmlTrace.showElement';
/** The tree follows the cursor only after it has stopped moving. */
const FOLLOW_MS = 150;
const PROGRESS_MS = 500;

/** One version of a document in an editor, or of a file that only the panel shows. */
interface Target {
  readonly uri: vscode.Uri;
  readonly snapshot: Snapshot;
  readonly document?: vscode.TextDocument;
}

interface Shown extends Target {
  /** Is cancelled when the target changes. The rows may then stay, but their places are old. */
  readonly pace: Pace;
  readonly tree: ElementTree;
  readonly summary: string;
}

interface Row {
  readonly shown: Shown;
  readonly item: TreeItem;
}

/** The XML Elements view, which is there while the Outline view cannot hold the document. */
export class ElementsView implements vscode.TreeDataProvider<Row>, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view: vscode.TreeView<Row>;
  private readonly subscriptions: vscode.Disposable;
  private readonly cutShort = new WeakSet<vscode.TextDocument>();
  private readonly loading = new Set<Promise<unknown>>();
  private watchingRows: vscode.Disposable | undefined;
  private target: Target | undefined;
  private shown: Shown | undefined;
  private readonly loads = new Latest();
  private readonly reveals = new Latest();
  /** Separate, so that a move of the cursor does not keep the tree from getting the focus. */
  private readonly focusings = new Latest();
  /** Where the cursor or the panel's selected row is. */
  private offset: number | undefined;
  private quietUntil = 0;

  constructor(
    private readonly documents: Documents,
    private readonly panel: Panel,
  ) {
    const { window, workspace } = vscode;
    this.view = window.createTreeView(VIEW, { treeDataProvider: this, showCollapseAll: true });
    this.subscriptions = vscode.Disposable.from(
      this.view,
      this.changed,
      command(SHOW, (shown: Shown, item: ElementItem) => this.show(shown, item)),
      command('xmlTrace.revealElement', () => this.focus()),
      this.view.onDidChangeVisibility(() => this.follow(this.offset)),
      panel.onDidShow(() => this.panelChanged()),
      documents.onDidChange(() => this.retarget()),
      window.onDidChangeActiveTextEditor(() => this.retarget()),
      window.onDidChangeVisibleTextEditors(() => this.retarget()),
      // A change of language closes a document and opens it again.
      workspace.onDidOpenTextDocument(() => this.retarget()),
      workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration('xmlTrace.outline')) this.turnTo(this.wanted());
      }),
      window.onDidChangeTextEditorSelection(({ textEditor: { document, selection } }) => {
        if (document === this.target?.document) this.moved(document.offsetAt(selection.start));
      }),
    );
    this.panelChanged();
  }

  /** Call with each outline, because one may also be cut short for its depth. */
  outlined(document: vscode.TextDocument, isPartial: boolean): void {
    if (isPartial === this.cutShort.has(document)) return;
    if (isPartial) this.cutShort.add(document);
    else this.cutShort.delete(document);
    const isShown = this.shown?.document === document;
    if (document === this.target?.document && isPartial !== isShown) this.turnTo(this.target);
  }

  async getChildren(row?: Row): Promise<Row[]> {
    const shown = row?.shown ?? this.shown;
    if (!shown) return [];
    const work = this.reading(shown, shown.tree.children(row?.item));
    this.loading.add(work);
    const items = await work;
    this.loading.delete(work);
    return items?.map((item) => ({ shown, item })) ?? [];
  }

  getParent({ shown, item }: Row): Row | undefined {
    return item.parent && { shown, item: item.parent };
  }

  getTreeItem({ shown, item }: Row): vscode.TreeItem {
    // Unlike a change of selection, a command is never set off by `reveal`.
    const show = { command: SHOW, title: 'Show Element', arguments: [shown, item] };
    const look = item.kind === 'range' ? rangeItem(item) : { ...elementItem(item), command: show };
    return { ...look, id: `${shown.uri.toString()} ${item.id}` };
  }

  dispose(): void {
    for (const latest of [this.loads, this.reveals, this.focusings]) latest.dispose();
    this.watchingRows?.dispose();
    this.subscriptions.dispose();
  }

  private panelChanged(): void {
    const session = this.panel.sessionOf(undefined);
    this.watchingRows?.dispose();
    this.watchingRows = session?.events.onDidSelect(({ element, start }) => {
      if (isSameUri(session.subject.uri, this.target?.uri))
        this.moved((element.depth > 0 ? element.start : start).offset);
    });
    this.retarget();
  }

  /** The active XML editor, or else a file in the panel, or else a document that is still in view. */
  private wanted(): Target | undefined {
    const { activeTextEditor, visibleTextEditors } = vscode.window;
    const subject = this.panel.sessionOf(undefined)?.subject;
    const file = subject?.editor ? undefined : subject;
    const active = activeTextEditor?.document;
    if (file && (!active || !isXml(active) || isSameUri(file.uri, active.uri)))
      return { uri: file.uri, snapshot: file.snapshot };
    const document =
      active ??
      visibleTextEditors.find((each) => each.document === this.target?.document)?.document;
    if (!document || !isXml(document) || !isEnabled('outline', document)) return undefined;
    return { uri: document.uri, snapshot: this.documents.snapshotOf(document), document };
  }

  private retarget(): void {
    const target = this.wanted();
    if (target?.snapshot !== this.target?.snapshot) this.turnTo(target);
  }

  private turnTo(target: Target | undefined): void {
    const pace = this.loads.begin();
    // After an edit the old rows stay until there are new ones, so that open ones stay open.
    if (!target || !isSameUri(target.uri, this.target?.uri)) {
      const editor = vscode.window.activeTextEditor;
      const isActive = editor && editor.document === target?.document;
      this.offset = isActive ? editor.document.offsetAt(editor.selection.start) : undefined;
      this.present(undefined);
      this.view.message = 'Reading…';
      // Whether a document needs the view is known only once it has been read.
      if (!target?.document) offer(target !== undefined);
    }
    this.target = target;
    if (target) void this.reading(undefined, this.load(target, pace));
  }

  private async load(target: Target, pace: Pace): Promise<void> {
    const { snapshot, document } = target;
    await snapshot.settle();
    const trace = await snapshot.finish();
    await pace.breathe();
    const { labelNames, maxSymbols } = outlineOptions(document ?? target.uri);
    const count = countElements(trace);
    const isNeeded = !document || count > maxSymbols || this.cutShort.has(document);
    offer(isNeeded);
    if (!isNeeded) return this.present(undefined);

    const onProgress = (fraction: number) => this.showProgress(fraction);
    const tree = new ElementTree(trace, { labelNames, onProgress }, pace);
    const elements = counted(count, 'element');
    const summary = document ? `${elements}: too many to outline` : elements;
    this.present({ ...target, pace, tree, summary: trace.truncation ?? summary });
    this.follow(this.offset);
  }

  private present(shown: Shown | undefined): void {
    if (shown === this.shown) return;
    this.shown = shown;
    this.view.description = shown && nameOf(shown.uri);
    this.view.message = shown?.summary;
    this.changed.fire(undefined);
  }

  /** Gives nothing for work that fails, and says why in the view. */
  private async reading<T>(shown: Shown | undefined, work: Promise<T>): Promise<T | undefined> {
    this.quietUntil = Date.now() + PROGRESS_MS;
    try {
      const result = await unlessCancelled(work);
      if (shown && shown === this.shown) this.view.message = shown.summary;
      return result;
    } catch (error) {
      if (!shown || shown === this.shown) this.view.message = messageOf(error);
      return undefined;
    }
  }

  private showProgress(fraction: number): void {
    if (Date.now() < this.quietUntil) return;
    this.quietUntil = Date.now() + PROGRESS_MS;
    this.view.message = `Counting children… ${Math.floor(fraction * 100)}%`;
  }

  private moved(offset: number): void {
    if (offset !== this.offset) this.follow(offset);
  }

  private follow(offset: number | undefined): void {
    this.offset = offset;
    this.reveals.cancel();
    const { shown } = this;
    if (offset === undefined || !shown || !this.view.visible) return;
    void unlessCancelled(this.reveal(shown, offset, this.reveals.begin()));
  }

  private async reveal(shown: Shown, offset: number, pace: Pace, focus = false): Promise<void> {
    await pace.rest(FOLLOW_MS);
    const item = await this.reading(shown, shown.tree.elementAt(offset, MOST_LEVELS));
    // If one level is loaded twice at the same time, VS Code reports duplicate ids.
    await Promise.all(this.loading);
    await pace.breathe();
    if (!item || shown.pace.isCancelled || !this.view.visible) return;
    // It fails if the tree is refreshed meanwhile. The refresh then reveals the element again.
    await this.view.reveal({ shown, item }, { focus }).then(undefined, () => {});
  }

  /** Reveals the row again with the focus. Otherwise the arrow keys would not start at it. */
  private async focus(): Promise<void> {
    const { shown, offset = 0 } = this;
    await vscode.commands.executeCommand(`${VIEW}.focus`);
    this.reveals.cancel();
    if (shown) await this.reveal(shown, offset, this.focusings.begin(), true);
  }

  /** Shows an element in the editor and the panel. The focus stays in the tree. */
  private async show({ uri, pace, document, tree }: Shown, item: ElementItem): Promise<void> {
    if (pace.isCancelled) return;
    const { start } = item.startTag;
    this.reveals.cancel();
    this.offset = start.offset;
    if (document)
      await vscode.window.showTextDocument(document, {
        viewColumn: findTab(uri)?.group.viewColumn,
        selection: rangeIn(document, { start, end: start }),
        preserveFocus: true,
      });
    this.panel.sessionOf(uri)?.events.showEvent(await tree.startTagOf(item));
  }
}

function offer(isOffered: boolean): void {
  void vscode.commands.executeCommand('setContext', 'xmlTrace.hasElements', isOffered);
}
