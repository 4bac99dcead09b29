/** What the panel's options mean to a listing. */
import { DEFAULT_OPTIONS, DELIMITERS, type Options } from '../../panel/protocol';
import { KINDS } from '../../trace/event';
import type { Filter } from '../../trace/listing/filter';
import { APIS, type View } from '../../trace/views/apis';

/** Stored options may name an API that this version does not have. */
export const viewOf = (options: Options): View =>
  (Object.hasOwn(APIS, options.api) ? APIS[options.api] : APIS.sax2).view(options);

export function filterOf({ hidden, search, onlyMarked, onlyProblems }: Options): Filter {
  return {
    hidden: onlyProblems ? KINDS.filter((kind) => kind !== 'problem') : hidden,
    search,
    onlyMarked,
  };
}

/** The defaults, with those of the stored values that still have their place and type. */
export function restoreOptions(stored: Partial<Options> | undefined): Options {
  const kind = (value: unknown) => Object.prototype.toString.call(value);
  const fitting = Object.entries(stored ?? {}).filter(
    ([name, value]) => kind(value) === kind(DEFAULT_OPTIONS[name as keyof Options]),
  );
  const options = { ...DEFAULT_OPTIONS, ...Object.fromEntries(fitting) };
  // 1.0.0 knew no XPath.
  if (stored?.xpath === undefined && options.search.startsWith('/'))
    options.plainSearch = options.search;
  return Object.hasOwn(DELIMITERS, options.delimiter)
    ? options
    : { ...options, delimiter: DEFAULT_OPTIONS.delimiter };
}
