/** Sees to it that no line becomes a part of the one above it, once entries have come or gone. */

import { type Collection, type Entry, nextOf } from '../../document/tree/nodes.js';
import { open } from '../../document/tree/path-node.js';
import { keyText, printEntry } from '../../document/tree/print.js';
import type { Dialect } from './dialect.js';
import { shiftRows } from './indented.js';
import { endsInBackslash } from './scan.js';

/** The statement right above `index` in a collection, if that is no header. */
function pairAbove({ entries }: Collection, index: number): Entry | undefined {
  const entry = entries[index - 1];
  return entry?.layout === 'section' ? open(entry).entries.at(-1) : entry;
}

/** Whether the first line of an entry would be read as a row of the value above. */
function isAbsorbed(entry: Entry, above: Entry, dialect: Dialect): boolean {
  if (dialect.itemRows) return true;
  const upper = printEntry(above) + entry.before;
  const line = entry.indent + keyText(entry) + entry.separator + entry.value;
  return dialect.statementAt(`${upper}${line}\n`, above.indent.length).valueEnd > upper.length;
}

export function mend(collection: Collection, index: number, dialect: Dialect): void {
  const { continuation } = dialect;
  const { owner, file, entries } = collection;
  if (!owner || owner.kind === 'list') return;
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
    if (!entry || entry.indent.length <= above.indent.length || !isAbsorbed(entry, above, dialect)) return;
    Object.assign(entry, { value: shiftRows(entry.value, entry.indent, above.indent), indent: above.indent });
    if (entry.layout === 'section') return;
  }
}
