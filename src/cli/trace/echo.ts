import { Option } from 'commander';
import { CanonicalHandler, EchoHandler } from '../../parser';
import { pass } from '../../trace/pass';
import type { CommandDefinition } from '../definition';
import type { InputFile } from '../input';
import { stderr, stdout, writeDocumentText } from '../output';
import { Report } from '../report';

interface Flags {
  readonly canonical?: boolean;
}

/** It stops at the first error, so that what recovery guessed never passes for the document. */
async function run(input: InputFile, { canonical }: Flags): Promise<void> {
  const report = new Report(input, stderr);
  let text = '';
  const handler = new (canonical ? CanonicalHandler : EchoHandler)((piece) => {
    if (report.errors === 0) text += piece;
  });
  const listener = {
    handler,
    onProblem: report.add,
    onUnread: report.unread,
    writesReferences: true,
    skims: {},
    afterToken: () => report.errors > 0,
  };
  for await (const offset of pass(input.source, input.options, listener)) {
    writeDocumentText(text);
    text = '';
    await report.flush(stdout.isTerminal ? undefined : offset);
  }
  await report.flush();
}

export const echo: CommandDefinition<Flags> = {
  usage: 'echo <file>',
  description: 'write the events back as XML',
  options: [new Option('--canonical', "use the W3C test suite's canonical form")],
  run,
};
