import type { Structure } from '../../shape/structure/structure';
import { unreadWarningOf } from '../../shape/structure/warnings';

/** How a warning names the setting that reads DTDs and entities. */
export const EXTERNAL_SETTING = 'The setting xmlTrace.external';

export const unreadWarning = (structure: Structure): string | undefined =>
  unreadWarningOf(structure, EXTERNAL_SETTING);

/** The warnings that apply, as one notice. */
export const notice = (...warnings: (string | undefined)[]): string | undefined =>
  warnings.filter(Boolean).join(' ') || undefined;
