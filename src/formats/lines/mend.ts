/** Sees to it that no line becomes a part of the one above it, once entries have come or gone. */

import { type Collection, type Entry, nextOf } from '../../document/tree/nodes.js';
import { open } from '../../document/tree/path-node.js';
import type { Dialect } from './dialect.js';
import { shiftRows } from './indented.js';
import { endsInBackslash } from './scan.js';

/** The statement right above `index` in a collection, if that is no header. */
function pairAbove({ entries }: Collection, index: number): Entry | undefined {
  const entry = entries[index - 1];
  return entry?.layout === 'section' ? open(entry).entries.at(-1) : entry;
}

export function mend(collection: Collection, index: number, { continuation }: Dialect): void {
  const { owner, file, entries } = collection;
  if (!owner) return;
  // A key may share its header's line. Nothing else does.
  if (owner.layout === 'section' && !owner.eol) {
    owner.eol = file.eol;
    if (entries[0]?.indent === ' ') entries[0].indent = '\t';
  }
  if (continuation === 'backslash') {
    // The last line of a file may end in a backslash with nothing to go on to.
    const above = pairAbove(collection, index);
    if (above && endsInBackslash(above.value)) above.value += file.eol;
  }
  if (continuation !== 'indent') return;

  for (let at = index, above; (above = pairAbove(collection, at)); at++) {
    const entry = entries[at] ?? (owner.layout === 'section' ? nextOf(owner) : undefined);
    if (!entry || entry.indent.length <= above.indent.length) return;
    Object.assign(entry, { value: shiftRows(entry.value, entry.indent, above.indent), indent: above.indent });
    if (entry.layout === 'section') return;
  }
}
