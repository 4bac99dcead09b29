import * as vscode from 'vscode';
import type { Panel } from '../panel/panel';

export const SAMPLE_HANDLER = 'TitleHandler.java';

/** Opens copies of the sample handler and of its document. The handler's copy is a file, so that it can be fixed and run. */
export async function openSampleHandler(
  { extensionUri, globalStorageUri }: vscode.ExtensionContext,
  panel: Panel,
): Promise<{ code: vscode.Uri; document: vscode.TextDocument }> {
  const { fs } = vscode.workspace;
  const read = (name: string) => fs.readFile(vscode.Uri.joinPath(extensionUri, 'samples', name));
  const code = vscode.Uri.file(vscode.Uri.joinPath(globalStorageUri, SAMPLE_HANDLER).fsPath);
  await fs.writeFile(code, await read(SAMPLE_HANDLER));
  await panel.showCode(code.fsPath, 1);
  return {
    code,
    document: await panel.showText(new TextDecoder().decode(await read('catalog.xml'))),
  };
}
