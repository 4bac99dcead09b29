import type { Range } from '../base/position';
import type { Dtd, Entity, LoadedEntity } from '../dtd/model';
import { DOCUMENT } from './elements';
import type { Input } from './input';
import { NO_NAME } from './names';
import { Tentative } from './tentative';
import { Mode } from './token';

/** An entity that is being read in content, and where to go on after it. */
export interface EntityFrame {
  readonly entity: Entity;
  /** The depth of elements at the reference. */
  readonly depth: number;
  readonly outer: Pick<
    Input,
    | 'text'
    | 'units'
    | 'length'
    | 'ended'
    | 'classes'
    | 'pos'
    | 'start'
    | 'line'
    | 'lineStart'
    | 'lastPosition'
  >;
}

/** The CDATA section that is being read. The range is that of `<![CDATA[`. */
export interface OpenCdata extends Range {
  /** The search for a missing `]]>` has been made. */
  readonly searched?: boolean;
}

/**
 * Where in the document's structure the scanner stands. `Checkpoint` takes its fields from this
 * class, so one that is added here does not compile until a checkpoint keeps it.
 */
export class Context extends Tentative {
  mode = Mode.Start;
  dtd: Dtd | undefined = undefined;
  /** External entities that were asked for, so that the resolver hears of each once. */
  externals = new Map<string, LoadedEntity>();

  open = DOCUMENT;
  /** The name of the last child that closed in `open`, or NO_NAME before the first. */
  lastChild = NO_NAME;
  /** `open` holds only white space so far. */
  onlySpace = false;
  /** The white space before the read position, or -1 if its line holds anything else. */
  indent = 0;

  cdata: OpenCdata | undefined = undefined;
  /** A CDATA section that ran over end tags, back to `depth`, and on into the next section. */
  runaway: (Range & { readonly depth: number }) | undefined = undefined;

  frames: EntityFrame[] = [];
  /** The outermost reference, while events come out of an entity. */
  reference: Range | undefined = undefined;
  /** That reference has had its one error. */
  referenceFailed = false;
}
