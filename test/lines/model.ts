/** Random edits, made on a document and on a plain model: the list of its leaves, each a path and a value. */
import { expect } from 'vitest';

const isMap = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);
const SEP = '\u0001';
const isWithin = (key, path) => key === path.join(SEP) || key.startsWith(path.join(SEP) + SEP);

/** An own value counts as that of its key, and empty maps as nothing. */
export function leavesOf(value, path = [], leaves = {}) {
  if (!isMap(value)) leaves[path.filter(Boolean).join(SEP)] = value;
  else for (const [key, child] of Object.entries(value)) leavesOf(child, [...path, key], leaves);
  return leaves;
}

const pathsIn = (value, path = []) =>
  Object.entries(isMap(value) ? value : {}).flatMap(([key, child]) => [
    [...path, key],
    ...pathsIn(child, [...path, key]),
  ]);

const partOf = (leaves, path) =>
  Object.entries(leaves).filter(([key]) => (path.at(-1) ? isWithin(key, path) : key === path.slice(0, -1).join(SEP)));

function relocated(leaves, from, to, keepsSource) {
  const part = partOf(leaves, from);
  for (const [key] of keepsSource ? [] : part) delete leaves[key];
  for (const [key, value] of part) leaves[to.join(SEP) + key.slice(from.filter(Boolean).join(SEP).length)] = value;
}

/** Each makes its edit of the model, and returns the call. */
function editsFor(doc, leaves, { pick, below }, { depths, value, hasLists }) {
  const name = () => pick(['a', 'b', 'c', 'x', 'y']);
  const fresh = () => Array.from({ length: pick(depths) }, name);
  const old = pick(pathsIn(doc.toJS())) ?? fresh();
  const key = old.filter(Boolean).join(SEP);
  const path = below(2) ? old : fresh();
  const drop = (at) => partOf(leaves, at).forEach(([one]) => delete leaves[one]);
  const setList = (items) => (items.length ? (leaves[key] = items.length > 1 ? items : items[0]) : delete leaves[key]);
  const isLeaf = doc.has(old) && !isMap(doc.get(old));
  const setScalar = () => {
    if (isMap(doc.get(path))) return undefined;
    return ['set', path, (leaves[path.filter(Boolean).join(SEP)] = value())];
  };
  const setMap = () => {
    if (!path.at(-1) || (doc.has(path) && !isMap(doc.get(path)) && depths.length > 3)) return undefined;
    const map = { [name()]: value(), [name()]: value() };
    drop(path);
    leavesOf(map, path, leaves);
    return ['set', path, map];
  };
  const relocate = (op) => () => {
    const to = op === 'rename' ? old.with(-1, name()) : fresh();
    if (doc.has(to) || isWithin(key, to) || (isWithin(to.join(SEP), old) && doc.has([...old, '']) && !isLeaf))
      return undefined;
    relocated(leaves, old, to, op === 'copy');
    return [op, old, op === 'rename' ? to.at(-1) : to, { commented: op !== 'copy' && !below(4) }];
  };
  const listEdits = [
    () => {
      const [items, item] = [[leaves[key]].flat(), value()];
      const index = below(items.length + 1);
      setList(items.toSpliced(index, 0, item));
      return ['insert', old, index, item];
    },
    () => {
      const items = Array.from({ length: 1 + below(3) }, value);
      setList(items);
      return ['set', old, items];
    },
    () => {
      if (!Array.isArray(leaves[key])) return undefined;
      const index = below(leaves[key].length);
      setList(leaves[key].toSpliced(index, 1));
      return ['remove', [...old, index]];
    },
  ];
  return [
    setScalar,
    setScalar,
    setMap,
    relocate('rename'),
    relocate('move'),
    relocate('move'),
    relocate('copy'),
    () => (drop(old), ['remove', old, { keepComments: !below(2) }]),
    () => (drop(old), ['commentOut', old]),
    () => ['setComment', old, 'note', pick(['above', 'inline'])],
    () => ['move', old, old, { position: pick(['first', 'last']) }],
    () => (isLeaf && typeof leaves[key] === 'string' ? ['set', old, (leaves[key] += value())] : undefined),
    ...(hasLists && isLeaf ? listEdits : []),
  ];
}

/** Returns how many edits were made. One may be refused as unsupported, and must then change nothing. */
export function editAgainstModel(doc, parse, random, rules) {
  const source = doc.toString();
  const calls = [];
  let made = 0;
  try {
    for (let step = 0; step < 5; step++) {
      const [text, leaves] = [doc.toString(), leavesOf(doc.toJS())];
      const call = random.pick(editsFor(doc, leaves, random, rules))();
      if (!call) continue;
      calls.push(call);
      try {
        doc[call[0]](...call.slice(1));
      } catch (error) {
        if (!rules.refusals.includes(error.code)) throw error;
        expect(doc.toString()).toBe(text);
        continue;
      }
      made++;
      expect(leavesOf(doc.toJS())).toEqual(leaves);
      expect(parse(doc.toString()).toJS()).toEqual(doc.toJS());
    }
    const told = doc.toString() + doc.changes.flatMap((change) => change.droppedComments).join();
    const inComments = source.match(/remark_\d+_/g) ?? [];
    expect(inComments.filter((one) => !told.includes(one) && !rules.dataBefore.includes(one))).toEqual([]);
  } catch (error) {
    error.message += `\n${JSON.stringify(source)}\n${JSON.stringify(calls)}`;
    throw error;
  }
  return made;
}
