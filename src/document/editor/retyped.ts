/** An entry on its way into a file of another format. Only a conversion respells its commented-out settings, and keeps each comment in its place. */
import { ifSupported } from '../basics/errors.js';
import type { Path } from '../basics/types.js';
import { equal } from '../basics/values.js';
import { holds } from '../blocks/block.js';
import { Gap } from '../blocks/gap.js';
import { readBlocks } from '../blocks/read-blocks.js';
import { Fragment } from '../edits/fragment.js';
import { isBlank } from '../tree/lines.js';
import type { Entry } from '../tree/nodes.js';
import { isSameFormat } from '../tree/source-file.js';
import { walk } from '../tree/walk.js';
import { Editor } from './editor.js';

/** An entry is alone in the files in between, and so the first item of any list. */
const withFirstItems = (path: Path): Path => path.map((key) => (typeof key === 'number' ? 0 : key));

function needsConversion({ node, comments, marks, file }: Fragment): boolean {
  if (marks.length || !comments.length) return false;
  if (node.kind === 'scalar' && !holds(readBlocks(comments.join('\n'), file), 'setting')) return false;
  // The comments between the rows of a text are remembered for a later `split`, which a conversion would not do.
  const hasRows = ({ kind, value }: Entry): boolean =>
    kind === 'scalar' && !!file.grammar.commentsInScalar?.(value).length;
  return !file.grammar.commentsInScalar || !node.keys.some(({ entry }) => [...walk(entry, /(?:)/)].some(hasRows));
}

/** `value`, which was taken from `from` in `editor`, as it is to be written at `to` in `into`. */
export function retyped(value: unknown, editor: Editor, from: Path, into: Editor, to: Path): unknown {
  const { retype, syntax, mayHaveComments } = into.file;
  if (!(value instanceof Fragment) || isSameFormat(value.file, syntax.file) || !retype || !mayHaveComments)
    return value;
  if (!needsConversion(value)) return value;
  const [source, target] = [withFirstItems(from), withFirstItems(to)];
  const converted = ifSupported(() => {
    const alone = new Editor(editor.file.openAlike(''), 0);
    alone.add(source, value);
    return alone.file.changes.some(({ warnings }) => warnings.length) ? undefined : retype(alone.file, source, target);
  });
  const node = converted && new Editor(converted, 0).nodeAt(target);
  if (!node || converted.changes.some(({ warnings }) => warnings.length)) return value;

  const fragment = Fragment.from(node, new Editor(converted, 0).snapshot(target), 'foreign', 'all');
  const { text: rest } = Gap.after(node.keys.at(-1)!.entry);
  if (!isBlank(rest)) fragment.node.keys.at(-1)!.entry.below += rest;
  fragment.node.first.before = fragment.node.first.before.replace(/^\s*\n/, '');
  const isWhole = fragment.comments.length === converted.commentsIn(converted.toString()).length;
  return isWhole && equal(fragment.data, into.dataOf(value, to)) ? fragment : value;
}
