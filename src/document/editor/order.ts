/** Puts the keys of maps in the order of a caller's data, by the fewest moves. */
import { longestCommonRun } from '../basics/sequence.js';
import type { Path } from '../basics/types.js';
import { entriesOf, groupBy, isMap } from '../basics/values.js';
import type { Editor } from './editor.js';

/** JavaScript lists such keys first, wherever the caller put them. */
const isIndex = (key: string): boolean => /^(?:0|[1-9]\d*)$/.test(key);

/** `value` is what the document holds at `path`. Returns how many entries moved. */
export function orderKeys(editor: Editor, path: Path, value: unknown): number {
  const node = editor.nodeAt(path);
  // What comes by reference has its order elsewhere.
  if (!node || node.kind === 'scalar') return 0;
  let count = 0;
  if (isMap(value)) {
    const keys = Object.keys(value).filter((key) => !isIndex(key) && node.child(key));
    // A header cannot stand above its table's pairs.
    const hasHeader = (key: string): boolean => node.child(key)!.first.layout === 'section';
    for (const group of groupBy(keys, hasHeader).values()) count += reorder(editor, path, group);
  }
  for (const [key, child] of entriesOf(value)) count += orderKeys(editor, [...path, key], child);
  return count;
}

function reorder(editor: Editor, path: Path, wanted: readonly string[]): number {
  const written = editor.nodeAt(path)!.children.map(({ name }) => name as string);
  const staying = new Set(longestCommonRun(written, wanted));
  const first = wanted.find((key) => staying.has(key));
  return wanted.reduce((count, key, index) => {
    if (staying.has(key)) return count;
    const at = [...path, key];
    const placement = index ? { after: wanted[index - 1] } : { before: first };
    return count + editor.apply({ op: 'move', path: at, to: at, placement });
  }, 0);
}
