/** Whether a value can be written elsewhere as the text that it was. */
import { EmendError } from '../../document/basics/errors.js';
import { equal } from '../../document/basics/values.js';
import type { TransferMode } from '../../document/edits/fragment.js';
import type { Nesting } from '../../document/edits/syntax.js';
import { type Entry, isDirect, isRoot } from '../../document/tree/nodes.js';
import type { PathNode } from '../../document/tree/path-node.js';
import { valueText } from '../../document/tree/print.js';
import type { SourceFile } from '../../document/tree/source-file.js';
import { isItem } from '../../document/tree/spans.js';
import { dialectOf } from './dialect.js';
import { fitsFlow, standsAlone } from './flow.js';
import { linkedEntries, namesIn, textAlone } from './props.js';

export const NESTING: Nesting = {
  fits({ node: { keys }, mode }, parent, names) {
    // A repeated key goes along whole, where it can be repeated.
    const mayRepeat = mode === 'moved' && !isItem(names.at(-1)!) && !parent.entry.parent.file.grammar.merges;
    return (keys.length === 1 || mayRepeat) && keys.every((key) => isDirect(key) && fits(key.entry, mode, parent));
  },
};

function fits(source: Entry, mode: TransferMode, parent: PathNode): boolean {
  if (isRoot(source) || (mode === 'foreign' && namesIn(linkedEntries(source)).size)) return false;
  const { file } = parent.entry.parent;
  if (dialectOf(file.options) !== dialectOf(source.parent.file.options) && !meansTheSame(source, file)) return false;
  if (source.layout === 'inline' && !standsAlone(source)) return false;
  const holder = parent.entry.children;
  const inFlow = holder?.bracketed ?? parent.entry.layout === 'inline';
  return !inFlow || (fitsFlow(source) && (!valueText(source).includes('\n') || !!holder?.eol));
}

function meansTheSame(source: Entry, file: SourceFile): boolean {
  const text = textAlone(source);
  try {
    return equal(file.grammar.read(text), source.parent.file.grammar.read(text));
  } catch (error) {
    if (error instanceof EmendError) return false;
    throw error;
  }
}
