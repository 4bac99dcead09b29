import * as vscode from 'vscode';

/** The page can load only the extension's own script, styles and font, and can connect nowhere. */
export function loadPage(webview: vscode.Webview, home: vscode.Uri, place: 'view' | 'tab'): void {
  const dist = vscode.Uri.joinPath(home, 'dist');
  const url = (name: string) => webview.asWebviewUri(vscode.Uri.joinPath(dist, name)).toString();
  const nonce = Array.from(crypto.getRandomValues(new Uint32Array(4)), (part) =>
    part.toString(36),
  ).join('');
  const { cspSource } = webview;
  webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [dist] };
  webview.html = `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="UTF-8">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'nonce-${nonce}'; style-src ${cspSource}; font-src ${cspSource}; base-uri 'none'; form-action 'none'">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>XML Trace</title>
    <link rel="stylesheet" href="${url('panel.css')}">
  </head>
  <body data-place="${place}">
    <script nonce="${nonce}" src="${url('panel.js')}"></script>
  </body>
</html>`;
}

/** Puts one sentence of our own in the place of the page. */
export function showNote(webview: vscode.Webview, note: string): void {
  webview.html = `<!DOCTYPE html>
<html lang="en">
<head><meta http-equiv="Content-Security-Policy" content="default-src 'none'"></head>
<body><p>${note}</p></body>
</html>`;
}
