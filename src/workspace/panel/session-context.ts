import type { Pace } from '../../io/pace';
import type { Runs } from '../runs/runs';
import type { EventList } from './events/event-list';
import type { PanelUi, Subject } from './ports';
import type { Options, Place, Tab } from './protocol';

/** What a session needs of the panel. */
export interface SessionOwner {
  readonly options: Options;
  readonly runs: Runs;
  readonly ui: PanelUi;
  configure(options: Partial<Options>): void;
  /** Sends the status to the webview. */
  publish(place?: Place): void;
  showTab(tab: Tab): void;
}

/** What the lists and the answers to requests need of their session. */
export interface SessionContext {
  readonly subject: Subject;
  readonly owner: SessionOwner;
  /** Is cancelled when the session ends. */
  readonly pace: Pace;
  readonly events: EventList;
  setStopped(stopped: boolean): void;
  failed(error: unknown): void;
}
