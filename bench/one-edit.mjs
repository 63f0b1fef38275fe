/** Parse, set one value, print. Emend's print includes its check. */
import { updateTomlValues } from '@shopify/toml-patch';
import * as json from 'emend/json';
import * as toml from 'emend/toml';
import * as yaml from 'emend/yaml';
import * as morph from 'jsonc-morph';
import { applyEdits, modify } from 'jsonc-parser';
import * as smol from 'smol-toml';
import { parseDocument } from 'yaml';
import { SHAPES, SIZES, generate } from './generate.mjs';
import { compare, median, ms, report, times } from './measure.mjs';
import { middle, realFiles } from './real-files.mjs';

const VALUE = 4242;
const descend = (start, path, step) => path.slice(0, -1).reduce(step, start);

/** The first peer is the one that the ratio is taken to. */
const EDITORS = {
  toml: {
    Emend: emend(toml),
    toml_edit: (text, path) => updateTomlValues(text, [[path, VALUE]]),
    // No editor: it is the part of Emend's time that goes to reading the source and the output.
    'two smol-toml parses': (text) => [smol.parse(text), smol.parse(text), String(VALUE)],
  },
  yaml: {
    Emend: emend(yaml),
    yaml: (text, path) => {
      const doc = parseDocument(text);
      doc.setIn(path, VALUE);
      return doc.toString();
    },
  },
  json: {
    Emend: emend(json),
    'jsonc-parser': (text, path) => applyEdits(text, modify(text, path, VALUE, {})),
    'jsonc-morph': (text, path) => {
      const root = morph.parse(text);
      descend(root.asObjectOrThrow(), path, (object, key) => object.getIfObjectOrThrow(key))
        .getOrThrow(path.at(-1))
        .setValue(VALUE);
      return root.toString();
    },
  },
};

function emend({ parse }) {
  return (text, path) => {
    const doc = parse(text);
    doc.set(path, VALUE);
    return doc.toString();
  };
}

function works(edit, { text, path }) {
  try {
    return edit(text, path).includes(String(VALUE));
  } catch {
    return false;
  }
}

async function row(label, format, files) {
  const editors = Object.entries(EDITORS[format]);
  const usable = editors.filter(([, edit]) => files.every((file) => works(edit, file)));
  const run = (edit) => () => files.forEach(({ text, path }) => edit(text, path));
  const tasks = usable.map(([name, edit]) => [name, run(edit)]);
  // The pair that the ratio is of take turns. The others run alone, so that their garbage is not collected on our time.
  const result = {};
  for (const group of [tasks.slice(0, 2), ...tasks.slice(2).map((task) => [task])]) {
    Object.assign(result, await compare(Object.fromEntries(group)));
  }
  const cells = editors.map(([name]) => [name, ms(result[name]) || 'fails']);
  const peer = result[editors[1][0]];
  return { file: label, ...Object.fromEntries(cells), ratio: peer ? times(result.Emend / peer) : '' };
}

/** The files that Emend and its first peer can edit, each with the path of a scalar near its middle. */
function editableFiles(folder, format) {
  const pair = Object.values(EDITORS[format]).slice(0, 2);
  return realFiles(folder, format)
    .map(({ text, paths }) => ({ text, path: middle(paths) }))
    .filter((file) => file.path && pair.every((edit) => works(edit, file)));
}

export async function oneEdit(format) {
  const rows = [];
  for (const shape of SHAPES) {
    for (const [name, size] of Object.entries(SIZES)) {
      const { text, sections } = generate(format, shape, size);
      const file = { text, path: [...sections[sections.length >> 1], 'port'] };

      rows.push(await row(`${name}, ${shape}`, format, [file]));
    }
  }
  report(`One ${format.toUpperCase()} edit`, rows);
}

/** The CPU microseconds that one call takes. Other programs on the machine add to the clock's time, but hardly to this. */
function cpuTime(task, calls) {
  const start = process.cpuUsage();
  for (let left = calls; left--;) task();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / calls;
}

/** What no checked edit can do without: reading the source, and reading the result. */
const twoReads =
  ({ parse }) =>
  (text) => [parse(text), parse(text)];

/** For each file Emend's time, its first peer's and that of two reads: the median of rounds in which they take turns. */
function timesOf(format, files, { rounds = 9, warmUps = 3, microseconds = 2000 } = {}) {
  const sides = [...Object.values(EDITORS[format]).slice(0, 2), twoReads({ toml, yaml, json }[format])];
  const runs = files.map(({ text, path }) => sides.map((edit) => ({ task: () => edit(text, path), times: [] })));
  for (let round = 0; round < warmUps + rounds; round++) {
    for (const { task, times } of runs.flat())
      times.push(cpuTime(task, Math.ceil(microseconds / (times.at(-1) || 100))));
  }
  return runs.map((both) => both.map(({ times }) => median(times.slice(warmUps))));
}

/** The median, over the files of a folder, of the ratio of one checked edit to the peer's unchecked one. */
export function realEdits(folder, formats = Object.keys(EDITORS)) {
  const rows = formats.flatMap((format) => {
    const files = editableFiles(folder, format);
    if (!files.length) return [];
    const results = timesOf(format, files, { warmUps: Math.ceil(400 / files.length) + 2 });
    const ratios = results.map(([own, peer]) => own / peer).sort((a, b) => a - b);
    const micros = (side) => `${median(results.map((both) => both[side])).toFixed(0)} µs`;
    return {
      format,
      files: files.length,
      peer: Object.keys(EDITORS[format])[1],
      "Emend's median": micros(0),
      "the peer's": micros(1),
      'median ratio': times(median(ratios)),
      range: `${times(ratios[0])} to ${times(ratios.at(-1))}`,
      'two reads alone': times(median(results.map(([, peer, reads]) => reads / peer))),
    };
  });
  if (rows.length) report('One edit of each real file, in CPU time', rows);
}
