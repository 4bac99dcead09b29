import type { Disk } from '../../io/disk';
import type { Options, Place, Tab } from '../../panel/protocol';
import type { Runs } from '../../workspace/runs/runs';
import type { EventList } from './event-list';
import type { Subject } from './subject';

/** What a session needs of the panel. */
export interface SessionOwner {
  readonly options: Options;
  readonly disk: Disk | undefined;
  readonly runs: Runs;
  showCode(path: string, line: number): Promise<void>;
  configure(options: Partial<Options>): void;
  publish(place?: Place): void;
  showTab(tab: Tab): void;
}

/** What the answers to a tab's requests need of their session. */
export interface SessionContext {
  readonly subject: Subject;
  readonly owner: SessionOwner;
  readonly events: EventList;
  setStopped(stopped: boolean): void;
  failed(error: unknown): void;
}
