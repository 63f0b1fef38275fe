/** Random files with directives and pairs of markers, and the check that edits leave those working. */
import { ok, deepStrictEqual } from 'node:assert';
import { formats } from './formats.js';
import { drawEdit, pathsIn, show } from './random-edits.js';

const PAIRS = [
  (n) => [`BEGIN job${n} MANAGED BLOCK`, `END job${n} MANAGED BLOCK`],
  (n) => [`x-tool${n}-start-version`, `x-tool${n}-end`],
  (n) => [`<zone${n}>`, `</zone${n}>`],
  (n) => [`lint${n} disable rule:long`, `lint${n} enable rule:long`],
];

function draw(format, dice) {
  let count = 0;
  const value = (depth) => {
    const kind = depth > 2 ? 0 : depth ? dice.below(5) : 3;
    const children = () => [value(depth + 1), ...dice.some(4, () => value(depth + 1))];
    if (kind === 3) return Object.fromEntries(children().map((child) => [`k${count++}`, child]));
    return kind === 4 ? children() : `v${count++}_`;
  };
  const marker = format === 'json' ? '//' : '#';
  const rows = formats[format]
    .stringify(value(0))
    .trimEnd()
    .split('\n')
    .map((text) => ({ text, above: [], below: [] }));
  const comment = (row, text) => `${/^ */.exec(row.text)[0]}${marker} ${text}`;
  const inner = format === 'json' ? rows.slice(1, -1) : rows;
  for (const row of inner) {
    const [value, ...others] = row.text.match(/v\d+_/g) ?? [];
    if (dice.oneIn(4) && value) row.above.push(comment(row, dice.remark()));
    if (value && !others.length && !/[[{]|- (- |k)/.test(row.text) && dice.oneIn(3))
      row.above.push(comment(row, `scan:skip=${value}`));
  }
  // A pair may start and end at any line, also at different depths.
  const pairs = [];
  for (let start = dice.below(3); start < inner.length;) {
    const end = Math.min(inner.length - 1, start + dice.below(4));
    const pair = dice.pick(PAIRS)(pairs.length);
    inner[start].above.unshift(comment(inner[start], pair[0]));
    inner[end].below.push(comment(inner[dice.pick([start, end])], pair[1]));
    pairs.push(pair);
    start = end + 1 + dice.below(5);
  }
  return { text: rows.flatMap(({ above, text, below }) => [...above, text, ...below]).join('\n') + '\n', pairs };
}

export function editAmongInstructions(format, dice, edits) {
  const { text, pairs } = draw(format, dice);
  const doc = formats[format].parse(text);
  const calls = [];
  try {
    for (let left = 1 + edits.below(3); left > 0; left--) {
      const call = drawEdit(edits, format, doc.toJS())?.call;
      // Deleting a directive on purpose is allowed.
      if (!call || (call[0] === 'setComment' && call[2] === null)) continue;
      calls.push(`> ${call[0]}(${show(call.slice(1)).slice(1, -1)})`);
      doc[call[0]](...call.slice(1));
    }
    const output = doc.toString();
    calls.push(`--- after\n${output}`);
    const rows = output.split('\n').map((row) => row.trim());
    for (const pair of pairs) {
      const [start, end] = pair.map((words) => rows.findIndex((row) => row.replace(/^(#|\/\/) /, '') === words));
      deepStrictEqual(start < 0, end < 0, `${pair[0]} has lost its partner`);
      ok(start <= end, `${pair[0]} comes after its end`);
    }
    for (const path of pathsIn(doc.toJS())) {
      const value = doc.get(path);
      if (typeof value !== 'string' || !text.includes(`scan:skip=${value}`) || !/^v\d+_$/.test(value)) continue;
      const line = doc.locate(path).line - 1;
      const above = rows.slice(0, line).join('\n');
      // Several values that share a line have their directives above it.
      const isAbove = new RegExp(`scan:skip=${value}(\\n(#|//).*)*$`).test(above);
      const isAlone = rows[line].match(/v\d+_/g).length === 1 && !/[[{]/.test(rows[line]);
      ok(
        isAlone ? /scan:skip=\S+$/.test(above) && isAbove : output.includes(`scan:skip=${value}`),
        `the directive of ${value} is not on it`,
      );
    }
  } catch (cause) {
    throw new Error(`${cause.message}\n--- before\n${text}${calls.join('\n')}`, { cause });
  }
}
