/** Edits of every kind, each with what it must do to plain data. */

export const isMap = (value) => !!value && Object.getPrototypeOf(value) === Object.prototype;
export const at = (data, path) =>
  path.reduce((value, key) => (value && Object.hasOwn(value, key) ? value[key] : undefined), data);
const startsWith = (path, prefix) => prefix.every((key, level) => path[level] === key);
const put = (holder, key, value) =>
  Object.defineProperty(holder, key, { value, writable: true, enumerable: true, configurable: true });

export function pathsIn(value, path = []) {
  const children = Array.isArray(value) ? [...value.entries()] : isMap(value) ? Object.entries(value) : [];
  return [path, ...children.flatMap(([key, child]) => pathsIn(child, [...path, key]))];
}

const TEXTS = [
  'new',
  '',
  'off',
  '12:30',
  'a: b # c',
  'it\'s "so"',
  'one\ntwo\n',
  'one\n\n  two',
  ' x ',
  '${HOME}',
  '*a',
  '- [x], y',
  '\\\t\0\u2028',
  '"""\'\'\'',
  'end\n\n',
  '*/ //',
];
const NAMES = ['fresh', 'b', 'name', 'on', '1', 'a b', 'a.b', '', '#', '__proto__', 'include', 'k: v'];

function newValue(dice, format, depth = 0) {
  const kind = dice.below(depth > 1 ? 3 : 5);
  if (kind < 2) return dice.pick(TEXTS);
  if (kind === 2) return dice.pick([7, false, -0.5, 1e21, 2n ** 60n, format === 'toml' ? 0 : null]);
  if (kind === 3) return dice.some(3, () => newValue(dice, format, depth + 1));
  return Object.fromEntries(dice.some(3, () => [dice.pick(NAMES), newValue(dice, format, depth + 1)]));
}

function write(data, path, value) {
  const holder = path.slice(0, -1).reduce((outer, key) => at(outer, [key]) ?? put(outer, key, {})[key], data);
  put(holder, path.at(-1), value);
}

function take(data, path) {
  const [holder, key] = [at(data, path.slice(0, -1)), path.at(-1)];
  const value = holder[key];
  if (Array.isArray(holder)) holder.splice(key, 1);
  else delete holder[key];
  return value;
}

/** `{ call: [method, ...arguments], model }`, or nothing where the data have no place for the edit that was drawn. */
export function drawEdit(dice, format, data) {
  const all = pathsIn(data);
  const choose = (test) => dice.pick([...all.filter((path) => test(at(data, path), path)).reverse(), undefined]);
  const path = choose((_, one) => one.length);
  const outside = (one) => !path || !startsWith(one, path);
  const [map, list] = [
    choose((value, one) => isMap(value) && outside(one)),
    choose((value, one) => Array.isArray(value) && outside(one)),
  ];
  const value = newValue(dice, format);
  const freshIn = (holder) =>
    dice.pick([...NAMES, `spare${all.length}`].filter((name) => !Object.hasOwn(at(data, holder), name)));
  const freshPath = () => [...map, freshIn(map), ...dice.some(2, () => dice.pick(NAMES))];
  const placement = () =>
    dice.oneIn(3) ? { [dice.pick(['before', 'after'])]: dice.pick([...Object.keys(at(data, map)), 'absent']) } : {};
  const isKeyed = typeof path?.at(-1) === 'string';
  const edit = (call, model) => ({ call, model });
  const kinds = [
    () => path && edit(['set', path, value], (next) => write(next, path, value)),
    () => path && edit(['remove', path, { keepComments: dice.oneIn(3) }], (next) => take(next, path)),
    () => path && edit(['commentOut', path, dice.pick([undefined, 'Retired'])], (next) => take(next, path)),
    () => path && edit(['setComment', path, dice.pick([...TEXTS, null]), dice.pick(['above', 'inline'])], () => {}),
    (to = map && freshPath()) =>
      to &&
      edit(['set', to, value, { ...placement(), comment: dice.pick([undefined, 'Why']) }], (next) =>
        write(next, to, value),
      ),
    () => list && edit(['append', list, value], (next) => at(next, list).push(value)),
    (index = list && dice.below(at(data, list).length + 1)) =>
      list && edit(['insert', list, index, value], (next) => at(next, list).splice(index, 0, value)),
    (key = isKeyed && freshIn(path.slice(0, -1))) =>
      isKeyed && edit(['rename', path, key], (next) => write(next, path.with(-1, key), take(next, path))),
    (to = map && freshPath()) =>
      path &&
      to &&
      edit(['move', path, to, placement()], (next) => {
        const holder = at(next, map);
        write(holder, to.slice(map.length), take(next, path));
      }),
    () => {
      if (!path || !list) return undefined;
      const index = dice.below(
        at(data, list).length + Number(!(list.length === path.length - 1 && startsWith(path, list))),
      );
      // That would put the entry in place of the item that holds it.
      if (path.length > list.length + 1 && startsWith(path, [...list, index])) return undefined;
      return edit(['move', path, [...list, index]], (next) => at(next, list).splice(index, 0, take(next, path)));
    },
    (key = dice.pick(['level', 0])) =>
      path &&
      edit(['move', path, [...path, key]], (next) =>
        write(next, path, key ? { level: at(next, path) } : [at(next, path)]),
      ),
    () =>
      isKeyed &&
      path.length > 1 &&
      edit(
        ['move', path, path.slice(0, -1), { ifExists: 'overwrite' }],
        (next) => typeof path.at(-2) === 'string' && write(next, path.slice(0, -1), at(next, path)),
      ),
  ];
  const drawn = dice.pick([...kinds, kinds[8], kinds[0]])();
  return drawn && !(drawn.call[3]?.ifExists && typeof path.at(-2) === 'number') ? drawn : undefined;
}

/** A map that was only ever a part of longer keys goes with the last of them. Returns the model without those. */
export function withoutLapsed(model, actual) {
  if (Array.isArray(model)) return model.map((item, index) => withoutLapsed(item, at(actual, [index])));
  if (!isMap(model)) return model;
  const entries = Object.entries(model).map(([key, child]) => [key, withoutLapsed(child, at(actual, [key]))]);
  return Object.fromEntries(
    entries.filter(([key, child]) => !isMap(child) || Object.keys(child).length || at(actual, [key]) !== undefined),
  );
}

export const show = (value) => JSON.stringify(value, (_, part) => (typeof part === 'bigint' ? `${part}n` : part));
