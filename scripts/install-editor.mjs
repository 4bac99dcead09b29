// Installs what the editor tests need, so that two of them never do that side by side.
import { installServer } from './lib/browser-vscode.mjs';
import { chromiumPath } from './lib/chromium.mjs';

installServer();
chromiumPath();
