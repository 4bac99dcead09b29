/** The only way to a user's code: these commands, in a trusted workspace. */
import * as vscode from 'vscode';
import { titleOf } from '../../handlers/run/program';
import { RunError, type Program, type Runner } from '../../handlers/run/runner';
import { activeEditor, command, findDocument, isXml, showError, withoutLinks } from '../editor';
import type { Panel } from '../panel/panel';
import { Choices, chooseProgram, isCode, isJava, withClassPath, type RunTarget } from './choice';
import { launch, saveInputs } from './launch';
import { openSampleHandler } from './sample';
import { Squiggles } from './squiggles';
import { watchRuns } from './watch';

const NO_RUNNER =
  'Running a handler starts Java or Node.js, which the web version of VS Code cannot. Use the desktop version, or "xml-trace run".';

export function registerHandlers(
  context: vscode.ExtensionContext,
  panel: Panel,
  runner: Runner | undefined,
): vscode.Disposable {
  const { runs, disk } = panel;
  const choices = new Choices(context.workspaceState);
  const squiggles = new Squiggles(runs);
  /** The programs that the user has agreed to have run several times. */
  const agreed = new Set<string>();
  let isRunning = false;

  /** The XML in the active editor, or else the one in the panel, so that this works from the code too. */
  function currentTarget(): RunTarget {
    const active = vscode.window.activeTextEditor?.document;
    const uri = (active && isXml(active) ? active : panel.sessionOf(undefined)?.subject)?.uri;
    if (uri) return { uri, document: findDocument(uri) };
    const { document } =
      vscode.window.visibleTextEditors.find((each) => isXml(each.document)) ?? activeEditor();
    if (isCode(document.uri)) throw new Error('Open the XML document that the code should parse.');
    return { uri: document.uri, document };
  }

  async function agrees(program: Program): Promise<boolean> {
    const key = JSON.stringify(program);
    if (agreed.has(key)) return true;
    const detail =
      'It runs on variations of the document. Whatever else it does, such as writing files, happens each time.';
    const question = `${titleOf(program)} will run several times.`;
    if (!(await vscode.window.showWarningMessage(question, { modal: true, detail }, 'Test')))
      return false;
    agreed.add(key);
    return true;
  }

  type Choose = (last: Program | undefined) => Program | Promise<Program | undefined>;

  async function start(choose: Choose, isTest = false): Promise<void> {
    if (!runner || !disk) throw new Error(NO_RUNNER);
    if (!vscode.workspace.isTrusted) throw new Error('A handler runs only in a trusted workspace.');
    if (isRunning) throw new Error('A handler is still running. Wait for it, or cancel it.');
    const target = currentTarget();
    const program = await choose(choices.of(target));
    if (!program || (isTest && !(await agrees(program)))) return;
    await choices.set(target, program);
    void vscode.commands.executeCommand('setContext', 'xmlTrace.hasHandler', true);

    isRunning = true;
    try {
      await saveInputs(target);
      const subject = (await panel.show(target.uri))?.subject;
      if (!subject) return;
      const { snapshot } = subject;
      const version = target.document?.version;
      const { namespaces } = panel.options;
      squiggles.showCompileErrors([]);
      const kept = await launch(runner, disk, { target, program, isTest, namespaces, snapshot });
      runs.set(target.uri.toString(), {
        ...kept,
        outdatedBy: version === target.document?.version ? undefined : 'document',
      });
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      runs.set(target.uri.toString(), undefined);
      squiggles.showCompileErrors(error.compileErrors);
      void explain(error, program, isTest);
    } finally {
      isRunning = false;
    }
  }

  async function explain(
    { message, compileErrors }: RunError,
    program: Program,
    isTest: boolean,
  ): Promise<void> {
    const [first] = compileErrors;
    const offers =
      compileErrors.length === 0
        ? []
        : ['Show Error', ...(isJava(program) ? ['Set Class Path…'] : [])];
    const taken = await vscode.window.showErrorMessage(
      `XML Trace: ${withoutLinks(message)}`,
      ...offers,
    );
    if (taken === 'Show Error') await panel.showCode(first.path, first.start.line);
    else if (taken) await start(() => withClassPath(program), isTest).catch(showError);
  }

  const lastOrChosen: Choose = (last) => last ?? chooseProgram(last);
  return vscode.Disposable.from(
    squiggles,
    watchRuns(runs),
    command('xmlTrace.runHandler', (code?: unknown) =>
      start(
        code instanceof vscode.Uri && isCode(code) ? () => ({ path: code.fsPath }) : chooseProgram,
      ),
    ),
    command('xmlTrace.runHandlerAgain', () => start(lastOrChosen)),
    command('xmlTrace.testHandler', () => start(lastOrChosen, true)),
    command('_xmlTrace.openSampleHandler', async () => {
      if (!runner) throw new Error(NO_RUNNER);
      const { code, document } = await openSampleHandler(context, panel);
      await choices.set({ uri: document.uri, document }, { path: code.fsPath });
    }),
  );
}
