/** Random edits of files with the option `lists`, beside the same edits of a JSON file with their data. */
import { expect, test } from 'vitest';
import * as ini from '../../src/formats/ini/index.js';
import * as json from '../../src/formats/json/index.js';
import * as properties from '../../src/formats/properties/index.js';
import { randomOf, rounds } from './random.js';

const isMap = (value) => typeof value === 'object' && !Array.isArray(value);
const pathsIn = (value, path = []) =>
  (typeof value === 'object' ? Object.entries(value) : []).flatMap(([key, child]) => {
    const at = [...path, Array.isArray(value) ? Number(key) : key];
    return [at, ...pathsIn(child, at)];
  });

/** Each value under its keys, in order. These formats have no empty lists, and some no lists of one. */
function leavesOf(value, path = '', leaves = {}) {
  if (Array.isArray(value)) value.forEach((item) => leavesOf(item, path, leaves));
  else if (isMap(value)) for (const [key, child] of Object.entries(value)) leavesOf(child, `${path}/${key}`, leaves);
  else if (value) (leaves[path] ??= []).push(value);
  return leaves;
}

const rows = (dialect, remark) => ({
  parse: (text) => ini.parse(text, { dialect, lists: true }),
  files: [
    `[s]\n# one\na =\n    p${remark}\n    ; two\n    q\n\n    r\nb = u\n  v${remark}\nc = w\n\n[t]\nd:\n\tx\n`,
    '[s]\n  a = p\n    # one\n    q\n    r\n  b =\n[t]\n; two\nc =\n  x\n  y\n',
  ],
});

const KINDS = {
  'repeated sections': {
    parse: (text) => ini.parse(text, { lists: true }),
    files: [
      '; one\n[s]\na = 1\nb = 2\nb = 3 ; two\n\n[t]\na = 4\n\n; three\n[s]\na = 5\n\n[s]\n; four\nc = 6\n',
      '[s]\na=1\n[s]\na=2\n!include x\n[t]\nb=3\n',
    ],
  },
  'indexed keys': {
    parse: (text) => properties.parse(text, { lists: true }),
    files: [
      '# one\ns.a[0]=p\ns.a[1]=q\n# two\ns.a[2]=r\nt[0].a=1\nt[0].b[0]=2\nt[0].b[1]=3\nc=x\nt[1].a=4\n',
      's[0][0]=p\ns[0][1]=q\n! one\ns[1][0]=r\nt.a : 1\n',
    ],
  },
  'Python rows': rows('python', ''),
  'pylint rows': rows('pylint', '  # three'),
};

function callFor(data, { pick, below }, value) {
  const paths = pathsIn(data);
  const [path, other] = [pick(paths), pick(paths)];
  const list = pick(paths.filter((one) => typeof one.at(-1) === 'number'))?.slice(0, -1);
  const items = list?.reduce((inner, key) => inner[key], data);
  const item =
    items && (isMap(items[0]) ? { a: value(), z: [value(), value()] } : Array.isArray(items[0]) ? [value()] : value());
  const fresh = typeof other?.at(-1) === 'string' ? other.with(-1, `n${below(99)}`) : undefined;
  return pick(
    [
      path && ['remove', path, { keepComments: !below(2) }],
      path && ['setComment', path, 'note', pick(['above', 'inline'])],
      path && ['commentOut', path],
      path?.length > 1 && ['set', path, value()],
      path?.length > 1 && ['set', path, [value(), value()]],
      typeof path?.at(-1) === 'string' && ['rename', path, `r${below(99)}`],
      fresh && ['set', fresh, [value(), value(), value()]],
      fresh && [pick(['move', 'copy']), path, fresh],
      list && ['append', list, item],
      list && ['insert', list, below(items.length), item],
      list && ['set', list, items.toReversed()],
      list && [pick(['move', 'copy']), pick([path, [...list, below(items.length)]]), [...list, below(items.length)]],
    ].filter(Boolean),
  );
}

test.each(Object.keys(KINDS))('%s: random edits do what they do in JSON', (name) => {
  const { parse, files } = KINDS[name];
  let made = 0;
  for (let seed = 0; seed < rounds(250); seed++) {
    const random = randomOf(seed);
    const doc = parse(random.pick(files).replaceAll('\n', random.pick(['\n', '\n', '\r\n'])));
    const calls = [doc.toString()];
    try {
      for (let step = 0; step < 4; step++) {
        const [text, model] = [doc.toString(), json.parse(JSON.stringify(doc.toJS()))];
        const [method, ...args] = callFor(doc.toJS(), random, () => `v${random.below(1000)}`) ?? [];
        if (!method) break;
        calls.push([method, ...args]);
        try {
          doc[method](...args);
        } catch (error) {
          if (!/^(?:UNSUPPORTED_VALUE|TYPE_MISMATCH|KEY_EXISTS|BAD_PATH)$/.test(error.code)) throw error;
          expect(doc.toString()).toBe(text);
          continue;
        }
        made++;
        expect(parse(doc.toString()).toJS()).toEqual(doc.toJS());
        // Beside longer keys, a value is its key's own.
        if (JSON.stringify(doc.toJS()).includes('"":')) break;
        model[method](...args);
        expect(leavesOf(doc.toJS())).toEqual(leavesOf(model.toJS()));
      }
    } catch (error) {
      error.message += `\n${JSON.stringify(calls)}`;
      throw error;
    }
  }
  expect(made).toBeGreaterThan(rounds(250) * 2);
});
