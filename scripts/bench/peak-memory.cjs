// Preloaded into the command: at its exit, it writes its peak resident memory to standard error.
const { readFileSync } = require('node:fs');

// `resourceUsage().maxRSS` would be at least that of the process that started this one.
process.on('exit', () => {
  const [, kilobytes] = /^VmHWM:\s*(\d+)/m.exec(readFileSync('/proc/self/status', 'utf8'));
  console.error(`peak ${kilobytes * 1024}`);
});
