export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The median milliseconds of each task. They take turns, so that a busy machine slows all alike. */
export async function compare(tasks, { warmUp = 1000, budget = 2000, least = 7 } = {}) {
  const names = Object.keys(tasks);
  for (const start = performance.now(); performance.now() - start < warmUp;)
    for (const name of names) await tasks[name]();
  const times = names.map(() => []);
  for (const start = performance.now(); times[0].length < least || performance.now() - start < budget;) {
    for (const [index, name] of names.entries()) {
      const before = performance.now();
      await tasks[name]();
      times[index].push(performance.now() - before);
    }
  }
  return Object.fromEntries(names.map((name, index) => [name, median(times[index])]));
}

export const ms = (time) => (time === undefined ? '' : `${time.toFixed(time < 10 ? 2 : time < 100 ? 1 : 0)} ms`);
export const times = (ratio) => `${ratio.toFixed(2)}×`;

/** Prints a Markdown table. */
export function report(title, rows) {
  const cells = [Object.keys(rows[0]), ...rows.map(Object.values)].map((row) => row.map(String));
  const widths = cells[0].map((_, column) => Math.max(...cells.map((row) => row[column].length)));
  const line = (row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  const [head, ...body] = cells.map(line);
  console.log(['', `### ${title}`, '', head, line(widths.map((width) => '-'.repeat(width))), ...body].join('\n'));
}
