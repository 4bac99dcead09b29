import { closeWorkbench } from './shared-workbench';
import { describeInputs } from './suites/inputs';
import { describeRecords } from './suites/records';

describe('in one window:', () => {
  after(closeWorkbench);
  describeInputs();
  describeRecords();
});
