/** The only way to a user's code: these commands, in a trusted workspace. */
import * as vscode from 'vscode';
import { SUPPORTED, acceptsClassPath } from '../../handlers/languages';
import { titleOf } from '../../handlers/run/program';
import type { Program, RunError, Runner } from '../../handlers/run/runner';
import { UserError } from '../../io/user-error';
import { ProgramChoices } from '../../workspace/runs/choices';
import {
  RunStarter,
  type ChooseProgram,
  type Execute,
  type RunJob,
} from '../../workspace/runs/starter';
import { activeEditor, command, findDocument, isXml, showError, withoutLinks } from '../editor';
import type { Panel } from '../panel/panel';
import { chooseProgram, isCode, withClassPath } from './choice';
import { launch, saveInputs, type EditorTarget } from './launch';
import { openSampleHandler } from './sample';
import { Squiggles } from './squiggles';
import { watchRuns } from './watch';

const NO_RUNNER = `Running a handler starts ${SUPPORTED.runtimes}, which the web version of VS Code cannot. Use the desktop version, or "xml-trace run".`;

export function registerHandlers(
  context: vscode.ExtensionContext,
  panel: Panel,
  runner: Runner | undefined,
): vscode.Disposable {
  const { runs, disk } = panel;
  const choices = new ProgramChoices(context.workspaceState);
  const squiggles = new Squiggles(runs);
  const starter = new RunStarter(runs, choices, {
    currentTarget: () => currentTarget(panel),
    confirmTest,
    prepare,
    failed(job, error) {
      squiggles.showCompileErrors(error.compileErrors);
      explain(job, error).catch(showError);
    },
  });

  function requireDesktop() {
    if (!runner || !disk) throw new UserError(NO_RUNNER);
    return { runner, disk };
  }

  async function start(choose: ChooseProgram, isTest = false): Promise<void> {
    requireDesktop();
    if (!vscode.workspace.isTrusted)
      throw new UserError('A handler runs only in a trusted workspace.');
    await starter.start(choose, isTest);
  }

  async function prepare(job: RunJob<EditorTarget>): Promise<Execute | undefined> {
    void vscode.commands.executeCommand('setContext', 'xmlTrace.hasHandler', true);
    await saveInputs(job.target);
    const subject = (await panel.show(job.target.uri))?.subject;
    if (!subject) return undefined;
    return (pace) => {
      const { namespaces } = panel.options;
      squiggles.showCompileErrors([]);
      return launch({ ...job, ...requireDesktop(), namespaces, snapshot: subject.snapshot, pace });
    };
  }

  async function explain(
    { program, isTest }: RunJob<EditorTarget>,
    { message, compileErrors }: RunError,
  ): Promise<void> {
    const [first] = compileErrors;
    const offers = ['Show Error', ...(acceptsClassPath(program) ? ['Set Class Path…'] : [])];
    const taken = await vscode.window.showErrorMessage(
      `XML Trace: ${withoutLinks(message)}`,
      ...(first ? offers : []),
    );
    if (taken === 'Show Error') await panel.showCode(first.path, first.start.line);
    else if (taken) await start(() => withClassPath(program), isTest);
  }

  const lastOrChosen: ChooseProgram = (last) => last ?? chooseProgram(last);
  return vscode.Disposable.from(
    starter,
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
      requireDesktop();
      const { code, document } = await openSampleHandler(context, panel);
      await choices.set({ uri: document.uri, document }, { path: code.fsPath });
    }),
  );
}

/** The XML in the active editor, or else the one in the panel, so that this works from the code too. */
function currentTarget(panel: Panel): EditorTarget {
  const active = vscode.window.activeTextEditor?.document;
  const uri = (active && isXml(active) ? active : panel.sessionOf(undefined)?.subject)?.uri;
  if (uri) return { uri, document: findDocument(uri) };
  const { document } =
    vscode.window.visibleTextEditors.find((each) => isXml(each.document)) ?? activeEditor();
  if (isCode(document.uri))
    throw new UserError('Open the XML document that the code should parse.');
  return { uri: document.uri, document };
}

async function confirmTest(program: Program): Promise<boolean> {
  const question = `${titleOf(program)} will run several times.`;
  const detail =
    'It runs on variations of the document. Whatever else it does, such as writing files, happens each time.';
  const taken = await vscode.window.showWarningMessage(question, { modal: true, detail }, 'Test');
  return taken !== undefined;
}
