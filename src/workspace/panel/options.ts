/** What the panel's options mean to a listing. */
import { KINDS } from '../../trace/event';
import type { Filter } from '../../trace/listing/filter';
import { APIS, type View } from '../../trace/views/apis';
import { DEFAULT_OPTIONS, DELIMITERS, type Options } from './protocol';

export const viewOf = (options: Options): View => APIS[options.api].view(options);

export function filterOf({ hidden, search, onlyMarked, onlyProblems }: Options): Filter {
  return {
    hidden: onlyProblems ? KINDS.filter((kind) => kind !== 'problem') : hidden,
    search,
    onlyMarked,
  };
}

/** The defaults, with each stored value that is still an option of the same type. */
export function restoreOptions(stored: Partial<Options> | undefined): Options {
  const kind = (value: unknown) => Object.prototype.toString.call(value);
  const fitting = Object.entries(stored ?? {}).filter(
    ([name, value]) => kind(value) === kind(DEFAULT_OPTIONS[name as keyof Options]),
  );
  const options = { ...DEFAULT_OPTIONS, ...Object.fromEntries(fitting) };
  // 1.0.0 had no XPath, so its search stays plain text.
  if (stored?.xpath === undefined && options.search.startsWith('/'))
    options.plainSearch = options.search;
  if (!Object.hasOwn(APIS, options.api)) options.api = DEFAULT_OPTIONS.api;
  if (!Object.hasOwn(DELIMITERS, options.delimiter)) options.delimiter = DEFAULT_OPTIONS.delimiter;
  return options;
}
