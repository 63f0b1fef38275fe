/** What two everyday edits do to the rest of a real file, with Emend and with what a user would pick instead. */
import { updateTomlValues } from '@shopify/toml-patch';
import { diffLines } from 'diff';
import * as jsYaml from 'js-yaml';
import { applyEdits, modify } from 'jsonc-parser';
import * as smol from 'smol-toml';
import { parseDocument } from 'yaml';
import { report } from './measure.mjs';
import { FORMATS, middle, realFiles } from './real-files.mjs';

const VALUE = 4242;
const PARENT = 'moved';

function emend({ parse }) {
  const edited = (text, edit) => {
    const doc = parse(text);
    edit(doc);
    return doc.toString();
  };
  return {
    set: (text, path) => edited(text, (doc) => doc.set(path, VALUE)),
    move: (text, path) => edited(text, (doc) => doc.move(path, [PARENT, path.at(-1)])),
  };
}

function plainData(parse, print) {
  const edited = (text, path, edit) => {
    const data = parse(text);
    const parent = path.slice(0, -1).reduce((map, key) => map[key], data);
    edit(parent, path.at(-1), data);
    return print(data);
  };
  return {
    set: (text, path) => edited(text, path, (parent, key) => (parent[key] = VALUE)),
    move: (text, path, value) =>
      edited(text, path, (parent, key, data) => {
        data[PARENT] = { [key]: value };
        delete parent[key];
      }),
  };
}

/** For an editor that writes a value at a path, and removes with `undefined`. */
const byPath = (write) => ({
  set: (text, path) => write(text, path, VALUE),
  move: (text, path, value) => write(write(text, path, undefined), [PARENT, path.at(-1)], value),
});

/** With the care of someone who knows the library: long lines are not folded, and a pair moves as a node. */
const yamlDocument = {
  set(text, path) {
    const doc = parseDocument(text);
    doc.setIn(path, VALUE);
    return doc.toString({ lineWidth: 0 });
  },
  move(text, path) {
    const doc = parseDocument(text);
    const parent = doc.getIn(path.slice(0, -1));
    const index = parent.items.findIndex(({ key }) => String(key.value) === path.at(-1));
    const target = doc.createNode({});
    target.items = parent.items.splice(index, 1);
    // The comment above a map's first key is kept on the map.
    if (index === 0) [target.commentBefore, parent.commentBefore] = [parent.commentBefore, undefined];
    doc.set(PARENT, target);
    return doc.toString({ lineWidth: 0 });
  },
};

const EDITORS = {
  toml: {
    Emend: emend(FORMATS.toml),
    toml_edit: byPath((text, path, value) => updateTomlValues(text, [[path, value]])),
    'smol-toml': plainData(smol.parse, smol.stringify),
  },
  yaml: { Emend: emend(FORMATS.yaml), yaml: yamlDocument, 'js-yaml': plainData(jsYaml.load, jsYaml.dump) },
  json: {
    Emend: emend(FORMATS.json),
    'jsonc-parser': byPath((text, path, value) => applyEdits(text, modify(text, path, value, {}))),
  },
};

const linesOf = (text) => text.split(/\r?\n/).map((line) => line.trim());
const isComment = (line) => /^(?:#|\/\/)/.test(line);

function changesOnePlace(before, after) {
  const parts = diffLines(before, after).filter(({ added, removed }) => added || removed);
  return parts.length === 2 && parts.every(({ count }) => count === 1) && after.includes(String(VALUE));
}

function carriesComment(before, after, { comment, path }) {
  const lines = linesOf(after);
  const standsAbove = (line, index) =>
    line === comment &&
    lines[index + 1]?.includes(path.at(-1)) &&
    lines
      .slice(0, index + 2)
      .join()
      .includes(PARENT);
  return lines.some(standsAbove) && linesOf(before).every((line) => !isComment(line) || lines.includes(line));
}

/** The file's one-line scalars that are alone on their line, each with the comment right above it. */
function settingsOf({ text, doc, paths }) {
  const lines = linesOf(text);
  return paths.flatMap((path) => {
    const [value, { line } = {}] = [doc.get(path), doc.locate(path)];
    const own = lines[line - 1] ?? '';
    if (value === VALUE || !own.includes(path.at(-1)) || !own.includes(String(value))) return [];
    const isDescribed = isComment(lines[line - 2] ?? '') && doc.getComment(path);
    return { path, value, comment: isDescribed ? lines[line - 2] : undefined };
  });
}

function score(cases, holds) {
  const good = cases.filter((one) => {
    try {
      return holds(one);
    } catch {
      return false;
    }
  });
  return `${good.length} of ${cases.length}`;
}

export function fidelity(folder) {
  const rows = Object.entries(EDITORS).flatMap(([format, editors]) => {
    const files = realFiles(folder, format).map((file) => ({ text: file.text, settings: settingsOf(file) }));
    const casesOf = (isFit) =>
      files.map(({ text, settings }) => ({ text, ...middle(settings.filter(isFit)) })).filter(({ path }) => path);
    const [sets, moves] = [casesOf(() => true), casesOf(({ comment }) => comment)];
    return Object.entries(editors).map(([editor, { set, move }]) => ({
      format,
      editor,
      'a set changes one line': score(sets, ({ text, path }) => changesOnePlace(text, set(text, path))),
      'a move carries its comment': score(moves, (one) =>
        carriesComment(one.text, move(one.text, one.path, one.value), one),
      ),
    }));
  });
  report('Real files that an edit leaves whole', rows);
}
