import * as vscode from 'vscode';
import { unlessCancelled, type Pace } from '../../io/pace';
import { grouped } from '../../parser/text';
import { OutlineBuilder, type OutlineNode } from '../../shape/outline/outline';
import { pass } from '../../trace/pass';
import type { Documents } from '../documents';
import { XML_LANGUAGES, isXml, paceOf, rangeIn, withoutIcons } from '../editor';
import { isEnabled, outlineOptions } from '../settings';

type OnOutline = (document: vscode.TextDocument, isPartial: boolean) => void;

export function registerOutline(documents: Documents, onOutline: OnOutline): vscode.Disposable {
  const provider: vscode.DocumentSymbolProvider = {
    provideDocumentSymbols: (document, token) =>
      isXml(document) && isEnabled('outline', document)
        ? unlessCancelled(symbolsOf(document, documents, paceOf(token), onOutline))
        : undefined,
  };
  const register = () =>
    vscode.languages.registerDocumentSymbolProvider(XML_LANGUAGES, provider, {
      label: 'XML Trace',
    });

  // VS Code keeps an outline until the text changes, or the providers do.
  let registration = register();
  function refresh(): void {
    registration.dispose();
    registration = register();
  }
  return vscode.Disposable.from(
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration('xmlTrace')) refresh();
    }),
    documents.onDidChange(({ isSameText }) => {
      if (isSameText) refresh();
    }),
    { dispose: () => void registration.dispose() },
  );
}

async function symbolsOf(
  document: vscode.TextDocument,
  documents: Documents,
  pace: Pace,
  onOutline: OnOutline,
): Promise<vscode.DocumentSymbol[]> {
  const snapshot = documents.snapshotOf(document);
  await snapshot.settle();
  // Problems come first.
  await snapshot.finish();
  const { source, options, engine } = snapshot;
  const builder = new OutlineBuilder(outlineOptions(document));
  // Listening for unread references keeps them in the labels.
  const listener = { engine, handler: builder, onUnread: () => {} };
  for await (const _ of pass(source, options, listener)) await pace.breathe();
  const { nodes, omitted } = await builder.outline(pace);

  const symbols: vscode.DocumentSymbol[] = [];
  const todo = [{ nodes, into: symbols }];
  for (let item = todo.pop(); item; item = todo.pop()) {
    for (const node of item.nodes) {
      const symbol = symbolOf(document, node);
      item.into.push(symbol);
      if (node.children.length > 0) todo.push({ nodes: node.children, into: symbol.children });
      await pace.breathe();
    }
  }
  // As a detail, because breadcrumbs show none.
  if (omitted > 0 && symbols.length > 0)
    symbols[0].detail = `${grouped(omitted)} more in the XML Elements view`;
  onOutline(document, omitted > 0);
  return symbols;
}

/** An element's name and label, as text. */
export function captionOf({ name, label }: Pick<OutlineNode, 'name' | 'label'>): string {
  return withoutIcons(`${name} ${label}`).trim() || '(no name)';
}

function symbolOf(document: vscode.TextDocument, node: OutlineNode): vscode.DocumentSymbol {
  const startTag = rangeIn(document, node.startTag);
  // The label is part of the name, because breadcrumbs show no detail.
  const name = captionOf(node);
  const kind = node.children.length > 0 ? vscode.SymbolKind.Object : vscode.SymbolKind.Field;
  return new vscode.DocumentSymbol(
    name,
    '',
    kind,
    rangeIn(document, node.range).union(startTag),
    startTag,
  );
}
