import { CsvWriter } from '../../src/io/csv';

export const csvLine = (cells, delimiter?: string) => new CsvWriter({ delimiter }).line(cells);
