import { Option } from 'commander';
import type { InputFile } from './input';

/** One command of `xml-trace`. It also gets the flags that all commands share. */
export interface CommandDefinition<Flags = unknown> {
  readonly usage: string;
  readonly description: string;
  readonly options: readonly Option[];
  /** Input that comes only once then goes through a temporary file. */
  readonly readsTwice?: boolean;
  /** Its status is an answer, so it goes on when nobody reads its output. So does any command that validates. */
  readonly givesVerdict?: boolean;
  /** Says what is wrong with a combination of flags. */
  refusal?(flags: Flags): string | undefined;
  /** Called once for each file. `operands` are the arguments after the first. */
  run(input: InputFile, flags: Flags, operands: readonly string[]): Promise<void>;
}

/** The first choice is the default. */
export const choice = (flags: string, description: string, choices: string[]): Option =>
  new Option(flags, description).choices(choices).default(choices[0]);

export const reportFormat = (): Option =>
  choice('--format <format>', 'how to print', ['text', 'jsonl']);

export const pathOption = (): Option =>
  new Option('--path <path>', 'the record element, as in /catalog/cd or //cd (default: guessed)');
