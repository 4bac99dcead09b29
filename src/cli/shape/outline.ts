import { setFlagsFromString } from 'node:v8';
import { counted, escapeInvisible } from '../../parser/text';
import { LABEL_NAMES, OutlineBuilder } from '../../shape/outline/outline';
import { pass } from '../../trace/pass';
import type { CommandDefinition } from '../definition';
import type { InputFile } from '../input';
import { stderr, stdout } from '../output';
import { Report } from '../report';

const MOST_OUTLINE_LINES = 100_000;

async function run(input: InputFile): Promise<void> {
  // This command alone holds much, and V8 would let the heap grow to four times that.
  setFlagsFromString('--heap-growing-percent=100');
  const report = new Report(input, stderr);
  const builder = new OutlineBuilder({ labelNames: LABEL_NAMES, maxSymbols: MOST_OUTLINE_LINES });
  const listener = { handler: builder, onProblem: report.add, onUnread: report.unread };
  for await (const offset of pass(input.source, input.options, listener))
    await report.flush(offset);
  const { nodes, omitted } = await builder.outline(report.pace);

  const todo = nodes.reverse().map((node) => ({ node, depth: 0 }));
  for (let item = todo.pop(); item; item = todo.pop()) {
    const { name, label, range, children } = item.node;
    const place = stdout.style('quiet', `${range.start.line}:${range.start.column}`);
    stdout.write(
      `${'  '.repeat(item.depth)}${stdout.style('name', escapeInvisible(name))}${label && ` ${label}`}  ${place}\n`,
    );
    for (const node of children.reverse()) todo.push({ node, depth: item.depth + 1 });
  }
  if (omitted > 0)
    stderr.write(
      `${counted(omitted, 'deeper or later element')} left out. "xml-trace paths" sums up a document of any size.\n`,
    );
  await report.flush();
}

export const outline: CommandDefinition = {
  usage: 'outline <file>',
  description: 'print the tree of elements',
  options: [],
  run,
};
