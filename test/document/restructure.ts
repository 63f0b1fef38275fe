/** Random files in which each value has its own tag, substitution or spelling, and random ways to rearrange them. */
import { ok, deepStrictEqual } from 'node:assert';
import { formats } from './formats.js';

const isMap = (value) => value && typeof value === 'object' && !Array.isArray(value);

/** For each format, ways to write the value number `n`. */
const SPELLINGS = {
  yaml: [(n) => `!secret s${n}`, (n) => `${n}.10`, (n) => `t${n}`, (n) => `0x${n}F`],
  hocon: [(n) => `\${known.v${n}}`, (n) => `\${known.v${n}}"/x"`, (n) => `${n}.10`, (n) => `\${unknown${n}}`],
  toml: [(n) => `0o${n.toString(8)}1`, (n) => `${n}.10`, (n) => `"t${n}"`, (n) => `${n}_000`],
  json: [(n) => `${n}.10`, (n) => `${n}e3`, (n) => `"t${n}"`],
};

function draw(format, dice) {
  const { parse, raw } = formats[format];
  const leaves = [];
  let keys = 0;
  const value = (depth) => {
    const kind = depth > 2 ? 0 : depth ? dice.below(4) : 2;
    const children = () => [value(depth + 1), ...dice.some(3, () => value(depth + 1))];
    if (kind === 2) return Object.fromEntries(children().map((child) => [`k${keys++}`, child]));
    if (kind === 3) return children();
    leaves.push(dice.pick(SPELLINGS[format])(100 + leaves.length));
    return raw(leaves.at(-1));
  };
  const data = value(0);
  const doc = parse('', { dialect: format === 'json' ? 'jsonc' : undefined });
  if (format === 'hocon') doc.set('known', Object.fromEntries(leaves.map((_, n) => [`v${100 + n}`, `known ${n}`])));
  doc.set('top', data);
  for (const path of doc.find('top..*')) if (dice.oneIn(3)) doc.setComment(path, dice.remark());
  return { text: doc.toString(), leaves };
}

function spotsIn(holder) {
  return Object.entries(holder).flatMap(([key, value]) => [
    { holder, key, value },
    ...(Array.isArray(value) || value?.constructor === Object ? spotsIn(value) : []),
  ]);
}

/** Each rearranges plain data, and keeps every value. */
const WAYS = {
  wrap: ({ holder, key, value }, _, dice) =>
    (holder[key] = dice.pick([{ inner: value }, [value], { a: true, b: { c: value } }])),
  rename({ holder, key, value }, _, __, fresh) {
    if (!isMap(holder)) return void holder.reverse();
    delete holder[key];
    holder[fresh] = value;
  },
  swap(one, other) {
    [one.holder[one.key], other.holder[other.key]] = [other.value, one.value];
  },
  move({ holder, key, value }, other, dice, fresh) {
    if (isMap(holder)) delete holder[key];
    else holder.splice(key, 1);
    const moved = dice.pick([value, { group: value }]);
    if (isMap(other.holder)) other.holder[fresh] = moved;
    else other.holder.splice(dice.below(other.holder.length + 1), 0, moved);
  },
  toList({ holder, key, value }) {
    if (value?.constructor === Object) holder[key] = Object.entries(value).map(([name, inner]) => ({ name, inner }));
  },
};

export function restructureRandomly(format, dice) {
  const { parse } = formats[format];
  const { text, leaves } = draw(format, dice);
  const doc = parse(text, { dialect: format === 'json' ? 'jsonc' : undefined });
  const calls = [];
  const rearrange = (top) => {
    for (const step of [0, ...dice.some(2, (index) => index + 1)]) {
      const [one, other] = [dice.pick(spotsIn(top)), dice.pick(spotsIn(top))];
      const holds = (a, b) =>
        a.value === b.holder ||
        (typeof a.value === 'object' && spotsIn(a.value).some((spot) => spot.value === b.holder));
      const way = dice.pick(Object.keys(WAYS));
      if (holds(one, other) || holds(other, one)) continue;
      calls.push(`${way} ${one.key} ${other.key}`);
      WAYS[way](one, other, dice, `fresh${step}`);
    }
    return top;
  };
  let wanted;
  try {
    // With `set`, the matcher has no identities to go by.
    if (dice.oneIn(2)) doc.set('top', (wanted = rearrange(doc.get('top'))), calls.push('by set') && {});
    else doc.update('top', (top) => (wanted = rearrange(top)));
    const output = doc.toString();
    calls.push(`--- after\n${output}`);
    deepStrictEqual(parse(output).get('top'), wanted);
    for (const leaf of leaves) ok(output.includes(leaf), `${leaf} was lost`);
    deepStrictEqual(
      doc.changes.flatMap((change) => change.warnings),
      [],
    );
    const dropped = doc.changes.flatMap((change) => change.droppedComments).join();
    for (const remark of text.match(/remark_\d+_/g) ?? []) {
      const count = output.split(remark).length - 1 + Number(dropped.includes(remark));
      // An inline table has no room for comments, so they may stand above it as well.
      ok(count === 1 || (count && format === 'toml'), `${remark} is there or reported ${count} times`);
    }
  } catch (cause) {
    throw new Error(`${cause.message}\n--- before\n${text}${calls.join('\n')}`, { cause });
  }
}
