/** Sees to it that no edit of a repeated key or section takes other lines along without a word. */
import { EmendError } from '../../document/basics/errors.js';
import type { Path } from '../../document/basics/types.js';
import { entriesOf, isList, isMap, kindOf, valueAt } from '../../document/basics/values.js';
import { type Edit, targetOf } from '../../document/edits/edit.js';
import { contentsOf } from '../../document/edits/fragment.js';
import { inHeader } from '../../document/edits/sections.js';
import { describePath, startsWith } from '../../document/paths/path.js';
import type { PathNode } from '../../document/tree/path-node.js';
import type { Wrapper } from './links.js';

const isSpread = ({ keys }: PathNode): boolean => keys.some(({ entry }) => entry.parent !== keys[0]!.entry.parent);

/** Sections of one name that share a key are records, as WireGuard's peers are. Others only add up. */
const isRecords = (node: PathNode | undefined): boolean =>
  node?.kind === 'map' && node.keys.filter(inHeader).length > 1 && [...node.members].some(isSpread);

/** The path whose value an edit replaces by another. */
const replacedBy = (edit: Edit): Path | undefined =>
  edit.op === 'set' ? edit.path : edit.op === 'move' && startsWith(edit.path, edit.to) ? edit.to : undefined;

/** For a file whose repeated sections are read as one. */
export const warnOfRecords: Wrapper = ({ edit, root, context: { report } }, perform) => {
  const warn = (path: Path, cause: 'lines' | 'path'): unknown =>
    isRecords(root.at(path.slice(0, 1))) && report.warnings.push({ code: 'NEEDS_LISTS', path, cause });
  const taken = replacedBy(edit) ?? (/^(?:remove|commentOut|move)$/.test(edit.op) ? edit.path : undefined);
  const node = taken?.length ? root.at(taken) : undefined;
  if (node && node.keys.length > 1 && (taken!.length === 1 || isSpread(node))) warn(taken!, 'lines');
  else if (edit.op === 'add' || (node && edit.op !== 'set')) warn(edit.path.slice(0, 1), 'path');
  if (edit.op === 'move' && edit.to[0] !== edit.path[0]) warn(edit.to.slice(0, 1), 'path');
  perform();
};

export const warnOfDroppedLines: Wrapper = ({ edit, root, data, context: { report } }, perform) => {
  const path = replacedBy(edit);
  const old = path && valueAt(data, path);
  perform();
  if (!isList(old) || old.length < 2 || root.at(path!)?.kind === 'list' || report.warnings.length) return;
  if (kindOf(old[0]) === root.at(path!)?.kind)
    report.warnings.push({ code: 'LINES_DROPPED', path: path!, count: old.length });
};

/** A value of several rows shows a program that wants one more row, and not the key again. */
export const warnOfRepeatedRows: Wrapper = ({ edit, data, context: { report } }, perform) => {
  const path = edit.path.slice(0, -1);
  const [first] = [valueAt(data, path)].flat();
  if (edit.op === 'add' && typeof edit.path.at(-1) === 'number' && typeof first === 'string' && first.includes('\n')) {
    const effect = 'fails at a key that is there twice; to add a line to the value, read the file as ini-python';
    report.warnings.push({ code: 'READ_DIFFERENTLY', path, reader: 'configparser', effect });
  }
  perform();
};

const hasList = (value: unknown): boolean => isList(value) || entriesOf(value).some(([, child]) => hasList(child));

/** A text is split into several lines of the same key, in a file that shows no sign of a program that adds them up. */
export const warnOfFirstRepeat: Wrapper = ({ edit, data, context: { file, report } }, perform) => {
  const [old, items] = edit.op === 'set' ? [valueAt(data, edit.path), contentsOf(edit.value)] : [];
  const isSplit =
    typeof old === 'string' && isList(items) && items.length > 1 && items.every((item) => old.includes(String(item)));
  if (isSplit && !file.once(hasList, () => hasList(file.grammar.read(file.text)[0]))) {
    const [reader, effect] = ['a program that expects each key once', 'fails at its repeated lines, or reads only one'];
    report.warnings.push({ code: 'READ_DIFFERENTLY', path: edit.path, reader, effect });
  }
  perform();
};

/** In a drop-in, `ExecStart=` above `ExecStart=/bin/app` takes back the command of the unit itself. */
export const warnOfLostReset: Wrapper = ({ edit, data, context: { report } }, perform) => {
  const isItem = typeof edit.path.at(-1) === 'number';
  if (isItem && (edit.op === 'set' || edit.op === 'remove') && valueAt(data, edit.path) === '') {
    const effect = 'now adds it to the values of other files, since its empty assignment is gone';
    report.warnings.push({ code: 'READ_DIFFERENTLY', path: edit.path.slice(0, -1), reader: 'systemd', effect });
  }
  perform();
};

/** A list is of sections or of values. */
export const refuseMixedItems: Wrapper = ({ edit, data }, perform) => {
  const path = 'value' in edit ? edit.path : targetOf(edit);
  const list = typeof path?.[1] === 'number' ? valueAt(data, path.slice(0, 1)) : undefined;
  const item = 'value' in edit ? contentsOf(edit.value) : valueAt(data, edit.path);
  if (isList(list) && list.length && isMap(list[0]) !== (path!.length > 2 || isMap(item))) {
    const reason = `A list cannot have both sections and values, as ${describePath(path!.slice(0, 1))} would`;
    throw new EmendError('UNSUPPORTED_VALUE', reason, { path });
  }
  perform();
};
