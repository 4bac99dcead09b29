import type { CommandDefinition } from '../definition';
import { check } from './check';
import { echo } from './echo';
import { events } from './events';
import { fix } from './fix';
import { handler } from './handler';
import { outline } from './outline';
import { paths } from './paths';
import { query } from './query';
import { records } from './records';
import { run } from './run';

/** In the order of the help text. */
export const COMMANDS: readonly CommandDefinition[] = [
  events,
  check,
  fix,
  outline,
  echo,
  paths,
  query,
  records,
  handler,
  run,
];
