/** Gives the active document's verdict and grammar, and offers validation until the user has decided. */
import * as vscode from 'vscode';
import type { Grammar } from '../../diagnose/validate/request';
import { unlessCancelled, type Pace } from '../../io/pace';
import { escapeInvisible, shorten } from '../../parser/text';
import type { Verdict } from '../../trace/verdict';
import { Latest } from '../../workspace/latest';
import { labelOf, whyUnchecked } from '../../workspace/problems/verdict-words';
import type { Documents } from '../documents';
import {
  XML_LANGUAGES,
  activeEditor,
  command,
  isXml,
  rangeIn,
  showError,
  withoutIcons,
  withoutLinks,
} from '../editor';
import { writeSetting } from '../settings';
import { isUndecided, validates } from './settings';

const TOGGLE = 'xmlTrace.toggleValidation';
/** The link stays for a moment after a click, and a second click must not turn validation off. */
const TURN_ON = '_xmlTrace.turnValidationOn';
const TYPING_MS = 500;
const NONE = 'No DOCTYPE, schema location, xml-model, catalog or file association names one';
const LONGEST_REASON = 200;

const { Information, Warning, Error: Severe } = vscode.LanguageStatusSeverity;
const SEVERITIES: Record<Verdict['kind'], vscode.LanguageStatusSeverity> = {
  valid: Information,
  invalid: Severe,
  'not-validated': Warning,
};

const shown = (text: string, longest = 60): string =>
  withoutIcons(withoutLinks(escapeInvisible(shorten(text, longest))));

const nameOf = ({ location }: Grammar): string =>
  location ? shown(location.replace(/.*\/(?=.)/, '')) : 'its internal DTD';

function detailOf({ namedBy, location, file, language, fault }: Grammar): string {
  if (language) return `${language} is not supported`;
  if (fault) return `not read: ${shown(fault)}`;
  const origin = namedBy === 'user' ? 'a file association' : namedBy;
  return location && !file ? `from ${origin}, not downloaded` : `from ${origin}`;
}

export function registerGrammarStatus(documents: Documents): vscode.Disposable {
  const { languages, window, workspace } = vscode;
  const item = languages.createLanguageStatusItem('xmlTrace.grammar', XML_LANGUAGES);
  const lensesChanged = new vscode.EventEmitter<void>();
  const updates = new Latest();
  item.name = 'XML Trace Grammar';

  const grammarsOf = (document: vscode.TextDocument) =>
    unlessCancelled(documents.validation.grammarsOf(document.uri, documents.snapshotOf(document)));

  async function show(pace: Pace): Promise<void> {
    // The last verdict was of another version or another document.
    item.text = 'Reading…';
    item.detail = undefined;
    item.severity = Information;
    await pace.rest(TYPING_MS);
    const document = window.activeTextEditor?.document;
    const grammars = document && (isXml(document) ? await grammarsOf(document) : []);
    pace.throwIfCancelled();
    if (!grammars) return;
    const isOn = validates(document.uri);
    item.text =
      grammars.length > 0
        ? `Grammar: ${shorten(grammars.map(nameOf).join(', '), 80)}`
        : 'No grammar';
    item.detail =
      grammars.length > 0 ? detailOf(grammars[0]) + (isOn ? '' : '; validation is off') : NONE;
    item.command = { title: isOn ? 'Stop Validating' : 'Validate', command: TOGGLE };
    if (!isXml(document)) return;
    const verdict = await unlessCancelled(documents.snapshotOf(document).verdict());
    pace.throwIfCancelled();
    if (verdict) showVerdict(verdict, grammars.length > 0);
  }

  function showVerdict(verdict: Verdict, hasGrammar: boolean): void {
    item.text = `${labelOf(verdict)}. ${item.text}`;
    // The setting covers many files, so one that names no grammar gets no warning.
    if (!hasGrammar) return;
    const reason = whyUnchecked(verdict);
    item.severity = SEVERITIES[verdict.kind];
    if (reason) item.detail = shown(reason, LONGEST_REASON);
  }

  const schedule = () => void updates.run(show).catch(showError);

  async function provideCodeLenses(document: vscode.TextDocument): Promise<vscode.CodeLens[]> {
    // With Red Hat's extension, every error would come twice.
    if (
      !isXml(document) ||
      !isUndecided(document.uri) ||
      vscode.extensions.getExtension('redhat.vscode-xml')
    )
      return [];
    const snapshot = documents.snapshotOf(document);
    const grammar = await unlessCancelled(documents.validation.toOffer(document.uri, snapshot));
    if (!grammar?.range) return [];
    const title = `Validate against ${nameOf(grammar)}`;
    return [
      new vscode.CodeLens(rangeIn(document, { ...grammar.range, end: grammar.range.start }), {
        title,
        command: TURN_ON,
        arguments: [document.uri],
      }),
    ];
  }

  schedule();
  return vscode.Disposable.from(
    item,
    lensesChanged,
    updates,
    window.onDidChangeActiveTextEditor(schedule),
    documents.onDidChange(schedule),
    workspace.onDidChangeConfiguration(
      (event) => event.affectsConfiguration('xmlTrace.validation') && lensesChanged.fire(),
    ),
    languages.registerCodeLensProvider(XML_LANGUAGES, {
      provideCodeLenses,
      onDidChangeCodeLenses: lensesChanged.event,
    }),
    command(TURN_ON, (uri: vscode.Uri) => writeSetting(uri, 'validation.enabled', true)),
    command(TOGGLE, async () => {
      const { uri } = activeEditor().document;
      await writeSetting(uri, 'validation.enabled', !validates(uri));
    }),
  );
}
