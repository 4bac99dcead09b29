/** One of the two ways through a document: once, in order, keeping nothing. The other is `Trace`. */
import type { Source } from '../io/source';
import type { ContentHandler, Handler, ParserOptions } from '../parser';
import {
  Driver,
  SkimDriver,
  listenersOf,
  type Checkpoint,
  type SkimListener,
  type State,
  type Token,
} from '../parser/engine';
import type { Problem } from '../parser/problems';
import { Recorder } from './engines/recorder';
import { asSax2 } from './engines/sax-as-sax2';
import { saxCallbacks } from './engines/sax-callbacks';
import { saxEvents } from './engines/sax-stream';
import { Scan } from './engines/scan';
import type { Engine, TraceEvent } from './event';
import { STRICT_SAX } from './sax-settings';
import { keepUnread, noticeUnread } from './unread';
import type { View } from './views/apis';
import { projection } from './views/view';

/** Hears SAX2 callbacks and problems from the built-in engine, which goes on after errors. */
interface CallbackListener {
  /** Without one, ordinary tokens are passed over, which is several times faster. */
  readonly handler?: Handler;
  readonly onProblem?: (problem: Problem) => void;
  /** Hears of each reference to an entity that was not read. The handler then gets it as text, as written. */
  readonly onUnread?: (reference: string) => void;
  /** The handler writes references itself, so it gets them as SAX2 does. */
  readonly writesReferences?: boolean;
  /**
   * The handler needs its locator at no element, or only at those with the local name `placed`. Other
   * tags and text may then be skimmed, which is faster, and `afterToken` does not hear of them.
   */
  readonly skims?: { readonly placed?: string };
  /** Where to begin, if not at the start. */
  readonly from?: Checkpoint;
  /** Called before the handler hears of a token that is not skimmed. */
  readonly beforeToken?: (token: Token, scanner: State) => void;
  /** Called after the handler has heard of a token. Returning true ends the pass. */
  readonly afterToken?: (scanner: State) => boolean | void;
}

/** Hears every token of the built-in engine. Returning true ends the pass. */
interface TokenListener {
  readonly onToken: (token: Token, scanner: State) => boolean | void;
  /** Makes a listener that takes ordinary tags and text in its place, which is faster. */
  readonly skimmer?: (scanner: State) => SkimListener;
}

/** Hears elements and text from an engine of the user's choice. */
interface EngineListener {
  readonly engine: Engine;
  readonly handler: ContentHandler;
}

/** Hears the events of a view, a batch at a time. */
interface ViewListener {
  readonly view: View;
  readonly onEvents: (events: readonly TraceEvent[]) => void;
  /** Returns true for a token that it takes in place of the view, which must be one that holds no text back. */
  readonly takes?: (token: Token, scanner: State) => boolean;
}

/**
 * Reads `source` for a listener. It works only while it is iterated, and after each batch yields the
 * offset that it has reached: that is when to pause, to write output, or to stop.
 */
export function pass(
  source: Source,
  options: ParserOptions,
  listener: CallbackListener | TokenListener | EngineListener | ViewListener,
): AsyncGenerator<number> {
  if ('onToken' in listener) return forTokens(source, options, listener);
  if ('view' in listener) return forView(source, options, listener);
  if ('engine' in listener && listener.engine === 'sax')
    return saxCallbacks(asSax2(saxEvents(source, STRICT_SAX, options)), listener.handler);
  return forCallbacks(source, options, listener);
}

function forTokens(
  source: Source,
  options: ParserOptions,
  { onToken, skimmer }: TokenListener,
): AsyncGenerator<number> {
  const scan = new Scan(source, options);
  const listener = skimmer?.(scan.scanner);
  return scan.batches((token) => onToken(token, scan.scanner) || (listener && scan.skim(listener)));
}

function forCallbacks(
  source: Source,
  options: ParserOptions,
  { handler, onProblem = () => {}, onUnread, ...more }: CallbackListener,
): AsyncGenerator<number> {
  const { writesReferences, skims, from, beforeToken, afterToken } = more;
  const scan = new Scan(source, options, from);
  const { scanner } = scan;
  if (!handler) {
    return scan.batches(() => {
      for (const problem of scanner.problems) onProblem(problem);
      scan.skim();
    });
  }
  const driver = new Driver(scanner, listenersOf(handler, onProblem));
  const skimmer = skims && new SkimDriver(scanner, handler, skims.placed);
  if (from) handler.setDocumentLocator?.(driver);
  return scan.batches((token: Token) => {
    beforeToken?.(token, scanner);
    if (onUnread && writesReferences) noticeUnread(scanner, token, onUnread);
    driver.deliver(onUnread && !writesReferences ? keepUnread(scanner, token, onUnread) : token);
    return afterToken?.(scanner) || (skimmer && scan.skim(skimmer));
  });
}

async function* forView(
  source: Source,
  options: ParserOptions,
  { view, onEvents, takes }: ViewListener,
): AsyncGenerator<number> {
  if (view.api === 'sax') {
    const { api: _api, ...settings } = view;
    for await (const events of saxEvents(source, settings, options)) {
      onEvents(events);
      yield events.at(-1)?.end.offset ?? 0;
    }
    return;
  }
  const scan = new Scan(source, { ...options, namespaces: view.namespaces });
  const recorder = new Recorder(scan.scanner);
  const project = projection(view);
  const visit = (token: Token): void => {
    if (takes?.(token, scan.scanner)) return;
    recorder.record(token);
    if (takes) onEvents(project(recorder.take(), false));
  };
  for await (const offset of scan.batches(visit)) {
    onEvents(project(recorder.take(), false));
    yield offset;
  }
  onEvents(project([], true));
  yield scan.offset;
}
