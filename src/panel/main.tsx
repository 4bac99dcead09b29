import '@vscode/codicons/dist/codicon.css';
import { render } from 'preact';
import '../../media/panel.css';
import '../../media/records.css';
import { App } from './app';

render(<App />, document.body);
