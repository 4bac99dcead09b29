import { Option } from 'commander';
import { isError, type TraceEvent } from '../../trace/event';
import { pass } from '../../trace/pass';
import { STRICT_SAX } from '../../trace/sax-settings';
import { EVENT_FORMATS, type EventFormatName } from '../../trace/views/format';
import type { Printer } from '../../trace/views/printer';
import { printerFor } from '../../trace/views/printers';
import { SAX2_VIEW, type View } from '../../trace/views/view';
import { choice, type CommandDefinition } from '../definition';
import {
  ValidityMerger,
  validation,
  validationOptions,
  type ValidationFlags,
} from '../diagnose/validation';
import type { InputFile } from '../input';
import { progress, stdout, writeHeader, writeDocumentText } from '../output';
import { excerpt } from '../report';
import { exitWith, statusOfError } from '../status';

interface Flags extends ValidationFlags {
  readonly api: View['api'];
  readonly format: EventFormatName;
  readonly mergeText?: boolean;
}

async function run(input: InputFile, flags: Flags): Promise<void> {
  const { source, options } = input;
  const namespaces = options.namespaces ?? true;
  const views: Record<View['api'], View> = {
    sax2: { ...SAX2_VIEW, namespaces, mergeText: flags.mergeText ?? false },
    pull: { api: 'pull', namespaces, tokens: false },
    sax: { api: 'sax', ...STRICT_SAX, xmlns: namespaces },
  };
  const isPlain = flags.api === 'sax2' && !flags.mergeText && !flags.validate && !stdout.isTerminal;
  const printer = isPlain ? printerFor(flags.format, namespaces) : undefined;
  if (printer) return print(input, views.sax2, printer);

  const format = EVENT_FORMATS[flags.format];
  const validity = flags.validate ? new ValidityMerger(validation(input, flags)) : undefined;
  let number = 0;
  let batch: readonly TraceEvent[] = [];
  const onEvents = (events: readonly TraceEvent[]) => void (batch = events);
  for await (const offset of pass(source, options, { view: views[flags.api], onEvents })) {
    for (const event of validity ? await validity.merge(batch) : batch) {
      if (number === 0) writeHeader(format.header);
      const line = format.line(event, ++number, stdout.style);
      if (flags.format === 'csv') writeDocumentText(line);
      else stdout.write(line);
      if (event.problem && isError(event)) exitWith(statusOfError(event.problem));
      if (event.problem && flags.format === 'text' && stdout.isTerminal)
        stdout.write(await excerpt(input, event.problem, stdout));
    }
    await stdout.flush();
    if (!stdout.isTerminal) progress.show(source.fractionAt(offset));
  }
}

async function print({ source, options }: InputFile, view: View, printer: Printer): Promise<void> {
  function onEvents(events: readonly TraceEvent[]): void {
    for (const event of events) {
      printer.event(event);
      if (event.problem && isError(event)) exitWith(statusOfError(event.problem));
    }
  }
  for await (const offset of pass(source, options, { view, onEvents, takes: printer.token })) {
    await stdout.writeBytes(printer.out.take());
    progress.show(source.fractionAt(offset));
  }
}

export const events: CommandDefinition<Flags> = {
  usage: 'events <file>',
  description: 'print every event of a parse',
  options: [
    choice('--api <api>', 'SAX2 callbacks, XmlPull next(), or the sax package', [
      'sax2',
      'pull',
      'sax',
    ]),
    choice('--format <format>', 'how to print', Object.keys(EVENT_FORMATS)),
    new Option('--merge-text', 'join adjacent characters callbacks'),
    ...validationOptions(),
  ],
  refusal: ({ api, validate }) =>
    api === 'sax' && validate
      ? 'The sax package does not validate. Use --api sax2 or pull.'
      : undefined,
  run,
};
