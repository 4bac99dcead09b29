import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { Cancelled, Pace } from '../../io/pace';
import { lineage } from '../../parser/engine';
import { shorten, type Position, type Range } from '../../parser/text';
import { isError, isFatal, type TraceEvent } from '../event';
import type { Entry, Listing } from '../listing/listing';
import { describeEvent } from '../views/format';
import { Breakpoint, Breakpoints, startTagsNamed, type Conditions } from './breakpoints';
import { ConditionError, parseCondition, operandReader } from './condition';
import { EventLog } from './console';
import { Stepper, type Motion, type Stop } from './stepper';
import { display, scopesOf, type Variable } from './variables';

/** The document of a session, as the editor provides it. */
export interface Debuggee {
  readonly source: Dap.Source;
  /** Whether a request's path means this document. */
  isAt(path: string): boolean;
  /** All its events, once they have been counted. */
  load(): Promise<Listing>;
  /** Where the events are those of a run: the handler's fields after the one with this number. */
  fieldsAfter?(number: number): Variable[];
  /**
   * Lines and columns as the editor counts them, from 1. The parser's differ in XML 1.1, which has
   * more line ends. A place past the end of a line or of the text means that end.
   */
  placeAt(offset: number): { line: number; column: number };
  offsetAt(line: number, column: number): number;
  stoppedAt(event: TraceEvent): void;
}

interface LaunchArguments extends Dap.LaunchRequestArguments {
  readonly stopOnEntry?: boolean;
}

const THREAD = 1;

const CAPABILITIES: Dap.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsFunctionBreakpoints: true,
  supportsConditionalBreakpoints: true,
  supportsHitConditionalBreakpoints: true,
  supportsStepBack: true,
  exceptionBreakpointFilters: [
    { filter: 'errors', label: 'Parse errors', default: true },
    { filter: 'validity', label: 'Validity errors', default: true },
  ],
};

const EXCEPTIONS: Record<string, (event: TraceEvent) => boolean> = {
  errors: (event) => isFatal(event) || event.effects?.thrown !== undefined,
  validity: (event) => isError(event) && !isFatal(event),
};

/** Speaks the Debug Adapter Protocol for a `Stepper`. Requests are answered in order. */
export class DebugAdapter {
  private sequence = 0;
  private queue = Promise.resolve();
  private loaded: Promise<Stepper> | undefined;
  private running: Pace | undefined;
  private stopOnEntry: boolean | undefined;
  private noDebug = false;
  private ended = false;
  /** 1 if the client counts lines or columns from 0. */
  private lineShift = 0;
  private columnShift = 0;
  private readonly breakpoints = new Breakpoints();
  /** What the `variablesReference` numbers of the current stop stand for, from 1. */
  private references: (readonly Variable[])[] = [];

  /** Each gives the body of the response. What it leaves in `afterResponse` happens after that is sent. */
  private readonly requests: Partial<Record<string, (args: never) => unknown>> = {
    initialize: ({ linesStartAt1, columnsStartAt1 }: Dap.InitializeRequestArguments) => {
      this.lineShift = linesStartAt1 === false ? 1 : 0;
      this.columnShift = columnsStartAt1 === false ? 1 : 0;
      return CAPABILITIES;
    },
    launch: async ({ stopOnEntry, noDebug = false }: LaunchArguments) => {
      this.noDebug = noDebug;
      this.stopOnEntry = noDebug ? false : stopOnEntry;
      await this.stepper();
      this.afterResponse = () => this.emit('initialized');
    },
    setBreakpoints: (args: Dap.SetBreakpointsArguments) => this.setLineBreakpoints(args),
    setFunctionBreakpoints: ({ breakpoints }: Dap.SetFunctionBreakpointsArguments) => {
      const made = breakpoints.map((each) =>
        tryBreakpoint('function breakpoint', startTagsNamed(each.name), each),
      );
      this.breakpoints.replace(
        'function breakpoint',
        made.flatMap(({ breakpoint }) => breakpoint ?? []),
      );
      return { breakpoints: made.map(({ answer }) => answer) };
    },
    setExceptionBreakpoints: ({ filters }: Dap.SetExceptionBreakpointsArguments) => {
      this.breakpoints.replace(
        'exception',
        Object.entries(EXCEPTIONS).flatMap(([filter, applies]) =>
          filters.includes(filter) ? new Breakpoint('exception', applies) : [],
        ),
      );
    },
    configurationDone: () => void (this.afterResponse = () => this.start()),
    threads: () => ({ threads: [{ id: THREAD, name: 'Parser' }] }),
    stackTrace: (args: Dap.StackTraceArguments) => this.stackTrace(args),
    scopes: ({ frameId }: Dap.ScopesArguments) => this.scopes(frameId),
    variables: ({ variablesReference }: Dap.VariablesArguments) => ({
      variables: (this.references[variablesReference - 1] ?? []).map((each) => this.present(each)),
    }),
    evaluate: ({ expression, frameId = 0 }: Dap.EvaluateArguments) =>
      this.evaluate(expression.trim(), frameId),
    stepIn: () => this.resume('into'),
    next: () => this.resume('over'),
    stepOut: () => this.resume('out'),
    stepBack: () => this.resume('back'),
    continue: () => this.resume('continue'),
    reverseContinue: () => this.resume('reverse'),
    pause: () => void (this.afterResponse = () => this.running?.cancel()),
    disconnect: () => this.dispose(),
  };
  private afterResponse: (() => unknown) | undefined;

  constructor(
    private readonly debuggee: Debuggee,
    private readonly send: (message: Dap.ProtocolMessage) => void,
  ) {}

  handle(request: Dap.Request): void {
    // A session can be stopped while a large document is still being read.
    if (request.command === 'disconnect') void this.answer(request);
    else this.queue = this.queue.then(() => this.answer(request));
  }

  /** Ends the session from this side, saying why. */
  terminate(reason?: string): void {
    if (this.ended) return;
    if (reason) this.emit('output', { category: 'console', output: `${reason}\n` });
    this.emit('terminated');
    this.dispose();
  }

  dispose(): void {
    this.ended = true;
    this.running?.cancel();
  }

  private async answer({
    seq,
    command,
    arguments: args = {},
  }: Omit<Dap.Request, 'arguments'> & { arguments?: unknown }): Promise<void> {
    let outcome: Pick<Dap.Response, 'success' | 'body' | 'message'>;
    try {
      const handler = Object.hasOwn(this.requests, command) ? this.requests[command] : undefined;
      if (!handler) throw new Error(`"${command}" is not supported.`);
      outcome = { success: true, body: await handler(args as never) };
    } catch (error) {
      outcome = { success: false, message: error instanceof Error ? error.message : String(error) };
    }
    const response: Dap.Response = {
      type: 'response',
      seq: ++this.sequence,
      request_seq: seq,
      command,
      ...outcome,
    };
    this.send(response);
    const { afterResponse } = this;
    this.afterResponse = undefined;
    afterResponse?.();
  }

  private emit(event: string, body?: unknown): void {
    const message: Dap.Event = { type: 'event', seq: ++this.sequence, event, body };
    if (!this.ended) this.send(message);
  }

  private stepper(): Promise<Stepper> {
    const breakpoints = this.noDebug ? new Breakpoints() : this.breakpoints;
    return (this.loaded ??= this.debuggee
      .load()
      .then((listing) => Stepper.atStart(listing, breakpoints)));
  }

  private async setLineBreakpoints({
    source,
    breakpoints = [],
  }: Dap.SetBreakpointsArguments): Promise<Dap.SetBreakpointsResponse['body']> {
    if (!this.debuggee.isAt(source.path ?? '')) {
      return {
        breakpoints: breakpoints.map(() => ({
          verified: false,
          message: 'Another document is being parsed.',
        })),
      };
    }
    const stepper = await this.stepper();
    const answers: Dap.Breakpoint[] = [];
    const made: Breakpoint[] = [];
    for (const wanted of breakpoints) {
      const column = wanted.column === undefined ? undefined : wanted.column + this.columnShift;
      const line = wanted.line + this.lineShift;
      const entry = await stepper.resolve(
        { from: this.debuggee.offsetAt(line, 1), to: this.debuggee.offsetAt(line + 1, 1) },
        column === undefined ? undefined : this.debuggee.offsetAt(line, column),
      );
      const { breakpoint, answer } = tryBreakpoint(
        'breakpoint',
        (_event, number) => number === entry?.number,
        wanted,
      );
      if (entry && breakpoint) made.push(breakpoint);
      const place = entry && this.place(entry.event.start);
      answers.push(
        place
          ? { ...answer, line: place.line, column: column && place.column }
          : { verified: false, message: 'No event is here.' },
      );
    }
    this.breakpoints.replace('breakpoint', made);
    return { breakpoints: answers };
  }

  /** Without a breakpoint, the session would end before the user sees it. */
  private async start(): Promise<void> {
    const stepper = await this.stepper();
    this.log().add(stepper.current);
    if (this.stopOnEntry ?? this.breakpoints.all.every(({ reason }) => reason === 'exception'))
      this.stopped('entry', stepper);
    else await this.run('continue');
  }

  private resume(motion: Motion): object {
    if (this.running) throw new Error('The parse is already running.');
    this.afterResponse = () => this.run(motion);
    return { allThreadsContinued: true };
  }

  private log(): EventLog {
    return new EventLog((output) => this.emit('output', { category: 'stdout', output }));
  }

  private async run(motion: Motion): Promise<void> {
    const pace = (this.running = new Pace());
    const stepper = await this.stepper();
    const log = this.log();
    const stop = await stepper
      .move(motion, pace, (entry) => log.add(entry))
      .catch((error: Error) => error);
    this.running = undefined;
    log.end();
    if (stop instanceof Cancelled) this.stopped('pause', stepper);
    else if (stop instanceof Error) this.terminate(stop.message);
    else if (stop === 'end') this.terminate();
    else this.stopped(reasonFor(stop), stepper);
  }

  private stopped(reason: string, { current: { event } }: Stepper): void {
    if (this.ended) return;
    this.references = [];
    this.emit('stopped', {
      reason,
      threadId: THREAD,
      allThreadsStopped: true,
      text: event.problem?.message ?? event.effects?.thrown?.type,
    });
    this.debuggee.stoppedAt(event);
  }

  private place({ offset }: Position): { line: number; column: number } {
    const { line, column } = this.debuggee.placeAt(offset);
    return { line: line - this.lineShift, column: column - this.columnShift };
  }

  /** The event, and below it the elements that are open around it. A frame's id is its depth, or 0. */
  private async stackTrace({
    startFrame = 0,
    levels,
  }: Dap.StackTraceArguments): Promise<Dap.StackTraceResponse['body']> {
    const { event } = (await this.stepper()).current;
    const frame = (id: number, name: string, { start, end }: Range): Dap.StackFrame => {
      const { line: endLine, column: endColumn } = this.place(end);
      return { id, name, source: this.debuggee.source, ...this.place(start), endLine, endColumn };
    };
    const open = lineage(event.element).slice(0, event.depth).reverse();
    const frames = [
      frame(0, shorten(describeEvent(event), 80), event),
      ...open.map((each) => frame(each.depth, `<${each.name.qName}>`, each)),
    ];
    return {
      stackFrames: frames.slice(startFrame, levels ? startFrame + levels : undefined),
      totalFrames: frames.length,
    };
  }

  private async entryOf(frameId: number): Promise<Entry> {
    const stepper = await this.stepper();
    return frameId === 0 ? stepper.current : stepper.startTagAt(frameId);
  }

  private async scopes(frameId: number): Promise<Dap.ScopesResponse['body']> {
    const { event, number } = await this.entryOf(frameId);
    const children = this.debuggee.fieldsAfter?.(number) ?? [];
    const handler = children.length > 0 ? [{ name: 'Handler', value: '', children }] : [];
    return {
      scopes: [...handler, ...scopesOf(event)].map((scope) => ({
        ...this.present(scope),
        expensive: false,
      })),
    };
  }

  private present({ name, value, children }: Variable): Omit<Dap.Variable, 'presentationHint'> {
    return { name, value, variablesReference: children ? this.references.push(children) : 0 };
  }

  /** The Watch view and the console take the language of conditions. */
  private async evaluate(
    expression: string,
    frameId: number,
  ): Promise<Dap.EvaluateResponse['body']> {
    const candidate = await (await this.stepper()).candidate(await this.entryOf(frameId));
    const read = /^@?[^\s=!<>&|]+$/.test(expression)
      ? operandReader(expression)
      : parseCondition(expression);
    return { result: display(read(candidate)), variablesReference: 0 };
  }
}

const reasonFor = (stop: Exclude<Stop, 'end'>): string =>
  stop === 'start' ? 'entry' : stop === 'step' ? stop : stop.reason;

function tryBreakpoint(
  reason: Breakpoint['reason'],
  appliesTo: Breakpoint['appliesTo'],
  conditions: Conditions,
): { breakpoint?: Breakpoint; answer: Dap.Breakpoint } {
  try {
    return {
      breakpoint: new Breakpoint(reason, appliesTo, conditions),
      answer: { verified: true },
    };
  } catch (error) {
    if (!(error instanceof ConditionError)) throw error;
    return { answer: { verified: false, message: error.message } };
  }
}
