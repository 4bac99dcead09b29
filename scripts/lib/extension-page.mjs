// The extension's page in VS Code, made from the README. That page can open no file of the package,
// and recent versions show only images from the web. So links become text, and so does the picture.
import { readFileSync } from 'node:fs';

const read = (path) => readFileSync(path, 'utf8').replaceAll('\r\n', '\n');

export function extensionPage() {
  const [lead, ...sections] = read('README.md').split(/^(?=## )/m);
  const section = (title) => {
    const found = sections.find((each) => each.startsWith(`## ${title}\n`));
    if (!found) throw new Error(`README.md has no section "${title}".`);
    return found;
  };
  const [picture, firstSteps] = read('media/extension-page.md').split(/^(?=## )/m);
  const opening = lead.replace(/^!\[.*\n\n/m, () => picture);
  return [opening, `${firstSteps}\n`, section('Limits'), section('Figures')]
    .join('')
    .replace(/\[([^\]]+)\]\((?!https:)[^)]+\)/g, '$1');
}
