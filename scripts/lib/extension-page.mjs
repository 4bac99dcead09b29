// The extension's page in VS Code, made from the README. That page shows only `https:` and `data:`
// images, and can open no file of the package.
import { readFileSync } from 'node:fs';

const read = (path) => readFileSync(path, 'utf8').replaceAll('\r\n', '\n');

export function extensionPage() {
  const [lead, ...sections] = read('README.md').split(/^(?=## )/m);
  const section = (title) => {
    const found = sections.find((each) => each.startsWith(`## ${title}\n`));
    if (!found) throw new Error(`README.md has no section "${title}".`);
    return found;
  };
  return [lead, `${read('media/first-steps.md')}\n`, section('Limits'), section('Figures')]
    .join('')
    .replace(/(?<!!)\[([^\]]+)\]\((?!https:)[^)]+\)/g, '$1')
    .replace(/(?<=\]\()media\/[^)]+\.png/g, (path) => {
      return `data:image/png;base64,${readFileSync(path, 'base64')}`;
    });
}
