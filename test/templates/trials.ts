/** Makes every kind of edit at every path of a template, and compares the rendering with the same edit of the old rendering. */
import { isDeepStrictEqual } from 'node:util';
import { parse as readYaml } from 'yaml';
import { parse } from '../../src/formats/yaml/index.js';

const isMap = (value) => !!value && typeof value === 'object' && !Array.isArray(value);

/** Each value by its path. Items are `[*]`, since a loop changes their indexes. */
function valuesIn(value, path = '', found = new Map()) {
  if (path && !found.has(path)) found.set(path, value);
  if (Array.isArray(value)) for (const item of value) valuesIn(item, `${path}[*]`, found);
  if (isMap(value)) for (const key in value) valuesIn(value[key], path ? `${path}.${key}` : key, found);
  return found;
}

/** `[method, ...arguments]`, and the path without which the old rendering is to stay as it is. */
function* editsOf(doc) {
  yield { call: ['set', 'added', 1], needs: [] };
  yield { call: ['set', 'added', 1, { position: 'first' }], needs: [] };
  for (const [path, value] of valuesIn(doc.toJS())) {
    const calls = [];
    const parent = path.replace(/\w+$/, '');
    if (parent !== path) {
      calls.push(['rename', path, 'renamed'], ['remove', path], ['commentOut', path], ['setComment', path, 'Note']);
      calls.push(
        ['move', path, `${parent}outer.inner`],
        ['move', path, `${path}.inner`],
        ['copy', path, `${parent}twin`],
      );
      calls.push(['set', `${parent}added`, 1, { after: path.slice(parent.length) }]);
      calls.push(['set', path, 'new']);
      // Over a map, `set` edits what differs, and so leaves the entries that a statement writes.
      if (!isMap(value)) calls.push(['set', path, { a: [1] }]);
      if (!path.includes('*') && path !== 'meta')
        calls.push(['move', path, 'top'], ['move', path, 'meta.moved'], ['copy', path, 'meta.twin']);
    }
    if (isMap(value)) {
      calls.push(['set', `${path}.added`, 1], ['set', `${path}.added`, 1, { position: 'first' }]);
      calls.push(['update', path, (old) => ({ ...old, added: 1 })]);
    } else if (Array.isArray(value)) {
      calls.push(['append', path, 'new'], ['insert', path, 0, 'new']);
      if (isMap(value[0])) calls.push(['toMap', path, { keyField: Object.keys(value[0])[0] }]);
    } else if (!doc.isPlaceholder(path)) {
      calls.push(['update', path, (old) => (typeof old === 'number' ? old + 1 : `new-${old}`)]);
    }
    for (const call of calls) yield { call, needs: call[3]?.after ? parent.slice(0, -1) || [] : path };
  }
}

/** A key with nothing below it is how a template writes an empty map or list. */
const plain = (data) =>
  JSON.parse(
    JSON.stringify(data ?? null, (_, value) =>
      value && typeof value === 'object' && !Object.keys(value).length ? null : value,
    ),
  );

function dataOf(text) {
  try {
    return plain(readYaml(text, { logLevel: 'error' }));
  } catch (error) {
    return `not YAML: ${error.message}`;
  }
}

const describeCall = ([method, ...args]) =>
  `${method}(${args.map((arg) => (typeof arg === 'function' ? arg : JSON.stringify(arg))).join(', ')})`;

/** Gives the calls that were `made`, those that were `refused` with a line, and the `faults`. */
export function tryEdits(template, render, values) {
  const [made, refused, faults] = [[], [], []];
  for (const edit of editsOf(parse(template, { template: true }))) {
    const [method, ...args] = edit.call;
    const [doc, name] = [parse(template, { template: true }), describeCall(edit.call)];
    try {
      doc[method](...args);
      made.push({ ...edit, name, text: doc.toString() });
    } catch (error) {
      if (error.code === 'UNSUPPORTED_VALUE' && error.line && doc.toString() === template) refused.push(name);
      else faults.push({ name, error: `${error.code}: ${error.message}` });
    }
  }
  const [before, ...after] = render([template, ...made.map(({ text }) => text)], values);
  made.forEach(({ call: [method, ...args], needs, name, text }, at) => {
    for (const [set, old] of before.entries()) {
      const doc = parse(JSON.stringify(readYaml(old) ?? {}));
      if (doc.keys().length && doc.has(needs)) doc[method](...args);
      const [expected, got] = [plain(doc.toJS()), dataOf(after[at][set])];
      if (!isDeepStrictEqual(got, expected)) return faults.push({ name, text, values: values[set], expected, got });
    }
  });
  return { made: made.map(({ name }) => name), refused, faults };
}
