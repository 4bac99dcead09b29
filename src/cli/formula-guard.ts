/** What the commands that write CSV share. */
import { Option } from 'commander';
import type { CsvWriter } from '../io/csv';
import { guardWarning } from '../shape/records/record-notes';
import type { InputFile } from './input';
import { warn } from './shape/structure';

export const formulaGuardOption = (): Option =>
  new Option('--no-formula-guard', 'put no apostrophe before CSV text such as =1+1');

/** Says how many cells the guard has changed, if any. */
export function warnOfGuard(input: InputFile, csv: CsvWriter): void {
  warn(input, guardWarning(csv, '--no-formula-guard writes the values unchanged.'));
}
