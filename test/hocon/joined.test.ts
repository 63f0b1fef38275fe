import { describe, expect, test } from 'vitest';
import { without } from '../../src/document/basics/values.js';
import { EmendError, parse } from '../../src/formats/hocon/index.js';
import { describeMark } from '../../src/document/basics/marks.js';
import { marksIn as findMarks } from '../../src/formats/hocon/substitutions.js';
import { seeded } from './generate.js';
import { hasReference, readWithReference } from './reference.js';

const ROUNDS = Number(process.env.EMEND_RUNS ?? 400);

/** Maps, lists and strings that are joined in every way, from values that are there and from some that are not. */
function joinedSample({ below, pick, some }) {
  let count = 0;
  const scalar = () => pick([`${count++}`, `"s${count++}"`, '${t}', '${t}"/x"', `w${count++}\${?none}`]);
  const brackets = (open, items, close) =>
    below(3)
      ? `${open}${items.join(', ')}${close}`
      : `${open}\n${items.map((item) => `  ${item} # c${count++}\n`).join('')}${close}`;
  const list = (self) => {
    const own = () => brackets('[', some(2, scalar), ']');
    const other = () => pick(['${l}', '${base.l}', '${?none}']);
    const earlier = self ? `\${?${self}}` : other();
    return pick([
      () => own(),
      () => `${other()} ${own()}`,
      () => `${own()} ${other()}`,
      () => `${other()} ${own()} ${other()}`,
      () => `${own()} ${other()} ${own()}`,
      () => `${earlier} ${own()}`,
      () => `${own()} ${earlier}`,
      () => `\${l} ${other()}`,
    ])();
  };
  const map = () => {
    const fields = [`a = ${scalar()}`, `z = ${scalar()}`, `o { q = ${scalar()} }`, `m = ${list()}`];
    const own = brackets(
      '{',
      fields.filter(() => below(2)),
      '}',
    );
    return pick([own, `\${base} ${own}`, `${own} \${base}`, `\${?none} ${own}`, '${base}']);
  };
  const line = () =>
    pick([
      () => `x = ${list('x')}`,
      () => `x += ${scalar()}`,
      () => `n {\ny = ${list('n.y')}\n}`,
      () => `d${count++} = ${map()}`,
      () => `n.e${count++} = ${map()}`,
      () => `s = ${scalar()}`,
      () => `s${count++} = \${?base.o.p}`,
    ])();
  return `t = top\nl = [a, \${t}]\nbase { a = 1, l = [b], o { p = 2 } }\n${[line(), ...some(3, line)].join('\n')}\n`;
}

const pathsIn = (value, path = []) =>
  typeof value === 'object' && value
    ? Object.entries(value).flatMap(([key, child]) => {
        const inner = [...path, Array.isArray(value) ? Number(key) : key];
        return [inner, ...pathsIn(child, inner)];
      })
    : [];

function randomCall(doc, { below, pick }, step) {
  const paths = pathsIn(doc.toJS());
  const path = pick(paths);
  const list = pick([path, ...paths.filter((one) => Array.isArray(doc.get(one)))]);
  const index = below((doc.get(list)?.length ?? 0) + 1);
  const key = `new${step}`;
  return pick([
    ['set', path, pick([7, 'top/y'])],
    ['set', [...path.slice(0, -1), key], 7],
    ['remove', path],
    ['rename', path, key],
    ['move', path, [key, 'in']],
    ['move', path, [...list, index]],
    ['copy', path, [key]],
    ['insert', list, index, 7],
    ['append', list, 7],
    ['setComment', path, 'note'],
    ['update', path, (value) => [value]],
    ['update', path, (value) => ({ value })],
    ['update', list, (value) => (Array.isArray(value) ? value.reverse() : value)],
  ]);
}

/** Refusals that the calls above can rightly meet. */
const REFUSALS = ['TYPE_MISMATCH', 'BAD_PATH', 'KEY_EXISTS'];

function edited(seed) {
  const dice = seeded(seed * 7919 + 1);
  const doc = parse(joinedSample(dice));
  for (let step = 0; step < 3; step++) {
    const [before, told] = [doc.toString(), doc.changes.length];
    const [method, ...args] = randomCall(doc, dice, step);
    const story = `${before}${method} ${args.map((arg) => JSON.stringify(arg) ?? arg).join(' ')}`;
    try {
      doc[method](...args);
      doc.toString();
    } catch (error) {
      if (error instanceof EmendError && REFUSALS.includes(error.code)) continue;
      throw new Error(`${story}\n${error.message}`, { cause: error });
    }
    const after = doc.toString();
    const warnings = doc.changes.slice(told).flatMap((change) => change.warnings);
    const [lost, gained] = [without(marksIn(before), marksIn(after)), without(marksIn(after), marksIn(before))];
    const untold = lost.filter((mark) => !warnings.some((warning) => warning.includes(mark.split(' ')[1])));
    // One that follows its value has another text.
    expect(untold.length, `${story}\n${after}`).toBeLessThanOrEqual(gained.length);
    for (const warning of warnings.filter((one) => one.includes(' is gone')))
      expect(gained.length ? marksIn(before) : lost, `${story}\n${after}${warning}`).toContain(
        /^The (.*) is gone/.exec(warning)[1],
      );
  }
  return doc;
}

const marksIn = (text) => findMarks(text).map(describeMark);

describe('random edits of joined values', () => {
  const seeds = Array.from({ length: ROUNDS }, (_, seed) => seed);

  test('pass the check, and lose no substitution unsaid', () => {
    const failures = seeds.flatMap((seed) => {
      try {
        edited(seed);
        return [];
      } catch (error) {
        return error.message;
      }
    });
    expect(
      failures.length,
      failures
        .sort((a, b) => a.length - b.length)
        .slice(0, 14)
        .join('\n\n'),
    ).toBe(0);
  }, 120_000);

  test.skipIf(!hasReference)(
    'give files that the reference implementation reads alike',
    () => {
      const docs = seeds.map(edited);
      const results = readWithReference(docs.map(String));
      const judged = docs.map((doc, index) => [doc, results[index]]).filter(([, { error }]) => error !== 'BugOrBroken');
      for (const [doc, result] of judged) expect.soft(result, String(doc)).toEqual({ data: doc.toJS() });
      expect(judged.length).toBeGreaterThan(ROUNDS * 0.9);
    },
    120_000,
  );
});
