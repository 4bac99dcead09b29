/** Prints a Markdown table that also lines up in a terminal. */
export function printTable(head, rows) {
  const widths = head.map((_, i) =>
    Math.max(3, ...[head, ...rows].map((row) => String(row[i]).length)),
  );
  const line = (row) => `| ${row.map((cell, i) => String(cell).padEnd(widths[i])).join(' | ')} |`;
  console.log(
    ['', ...[head, widths.map((width) => '-'.repeat(width)), ...rows].map(line)].join('\n'),
  );
}
