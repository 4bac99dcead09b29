// Preloaded into the command: at its exit, it writes its peak resident memory to standard error.
process.on('exit', () => console.error(`peak ${process.resourceUsage().maxRSS * 1024}`));
