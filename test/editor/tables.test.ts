import { closeWorkbench } from './shared-workbench';
import { describeInputs } from './suites/inputs';
import { describeRecords } from './suites/records';
import { describeView } from './suites/view';

describe('in one window:', () => {
  after(closeWorkbench);
  describeInputs();
  describeRecords();
  // Last, because it moves the panel to the side.
  describeView();
});
