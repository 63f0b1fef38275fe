/** Keeps the edited lines of a .env file fit for a shell, which runs them from the top. */
import { type Edit, targetOf } from '../../document/edits/edit.js';
import { Fragment } from '../../document/edits/fragment.js';
import { compareEntries, isListItem } from '../../document/tree/nodes.js';
import { open } from '../../document/tree/path-node.js';
import { valueOf } from '../lines/grammar.js';
import type { Wrapper } from '../lines/links.js';
import { markOf } from '../lines/references.js';
import { statementsIn } from '../lines/scan.js';
import { ENV } from './dialect.js';
import { isRun, specialsIn } from './shell.js';

/** The key that an edit writes. */
const keyWritten = (edit: Edit): string | undefined =>
  ('value' in edit ? edit.path : targetOf(edit))?.[0] as string | undefined;

/** In `PASS=abc#123`, what dotenv takes for a comment is a part of the value to the others, and goes with that. */
const dropGluedComment: Wrapper = ({ edit, root, context: { report } }, perform) => {
  const entry = edit.op === 'set' && edit.path.length ? root.at(edit.path)?.entry : undefined;
  const [glued] = entry && !/^["'`]/.test(entry.value) ? (/^#\S+/.exec(entry.after) ?? []) : [];
  if (entry && glued && !entry.separator.endsWith(' ')) {
    const effect = 'took the # and what followed it for a part of the old value, so that is gone too';
    report.warnings.push({ code: 'READ_DIFFERENTLY', path: edit.path, reader: 'a shell or Docker Compose', effect });
    report.droppedComments.push(entry.after);
    entry.after = '';
  }
  perform();
};

const isVariable = (name: unknown): boolean => /^[A-Za-z_]\w*$/.test(String(name));
const suitsShell = (text: string): boolean =>
  statementsIn(text, ENV).every(({ keys }) => isVariable(keys[0]?.name ?? 'a'));

/** After `A= `, a shell runs the value. It also runs a line whose key is not the name of a variable. */
const keepAssignment: Wrapper = ({ edit, root, context: { file, report } }, perform) => {
  perform();
  const key = keyWritten(edit);
  const entry = key === undefined ? undefined : root.child(key)?.entry;
  if (entry && 'value' in edit && /^=\s/.test(entry.separator)) entry.separator = '=';
  if (!entry || edit.op === 'set' || isVariable(key) || !file.once(suitsShell, () => suitsShell(file.text))) return;
  const effect = 'takes this key for a command, since it is not the name of a variable';
  report.warnings.push({ code: 'READ_DIFFERENTLY', path: [key!], reader: 'a shell', effect });
};

/**
 * A copy keeps its text, and with it a `$(command)` that the owner wrote. Text that a shell runs by accident, such as
 * `a b` or dotenv's backticks, gets quotes. That of another file may be a rollback's, so it stays, with a warning.
 */
const checkCopy: Wrapper = ({ edit, root, context: { spelling, report } }, perform) => {
  perform();
  const source = 'value' in edit && edit.value instanceof Fragment && edit.path.length ? edit.value : undefined;
  for (const { entry } of (source && root.at(edit.path)?.keys) ?? []) {
    const specials = specialsIn(entry.value).filter(isRun);
    if (source!.foreign && specials.length)
      report.warnings.push({
        code: 'READ_DIFFERENTLY',
        path: edit.path,
        reader: 'a shell',
        effect: 'runs this value, or a part of it',
      });
    else if (entry.value[0] === '`' || specials.some(({ kind }) => kind === 'break'))
      spelling.writeScalar(entry, valueOf(entry.value, ENV), {
        ...entry,
        value: entry.value[0] === '`' ? '' : entry.value,
      });
  }
};

/** Warns where a line that was written or moved is on the wrong side of a reference. */
const checkOrder: Wrapper = ({ edit, root, context: { file, report } }, perform) => {
  perform();
  const key = keyWritten(edit);
  const isRename = edit.op === 'rename' || (edit.op === 'move' && !Object.values(edit.placement).some(Boolean));
  const node = key === undefined || isRename ? undefined : root.child(key);
  if (!node) return;
  const named = file.once(checkOrder, () => new Set(file.text.match(/(?<=\$\{?)\w+/g)));
  const mayBeNamed = edit.op === 'move' ? named.size > 0 : edit.op === 'add' && named.has(key!);
  const referrers = mayBeNamed ? open(root.entry).entries : [node.entry];
  for (const entry of referrers) {
    const own = entry.keys[0]!.name;
    for (const { name } of isListItem(entry) ? [] : ENV.references!(entry.value)) {
      const first = name !== own && (own === key || name === key) ? root.child(name)?.first : undefined;
      if (first && compareEntries(entry, first) < 0)
        report.warnings.push({ code: 'REFERENCE_BROKEN', path: [own as string], mark: markOf(name), cause: 'order' });
    }
  }
};

export const SOURCING: Wrapper[] = [dropGluedComment, keepAssignment, checkCopy, checkOrder];
