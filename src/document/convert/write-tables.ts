/** Writes parts as tables under headers. A table's own pairs come before the tables in it, or they would be in those. */
import { type Name, newItem } from '../tree/spans.js';
import type { Page } from './page.js';
import { type Note, type Part, hasLine, isLive } from './part.js';
import type { Speller } from './speller.js';
import { NestedWriter } from './write-nested.js';

export function takesHeader(part: Part): boolean {
  if (part.isOneLine || part.kind !== 'list') return part.kind === 'map' && !part.isOneLine;
  const items = part.children.filter(hasLine);
  const isThere = items.some((item) => isLive(item) === isLive(part));
  return isThere && items.every((item) => item.kind === 'map') && items.some((item) => !item.isOneLine);
}

export function writeTables(root: Part, speller: Speller, page: Page): void {
  const values = new NestedWriter(speller, page);

  function writeBody(table: Part, names: readonly Name[], pending: Note[]): void {
    const firstPair = table.children.findIndex((child) => !takesHeader(child));
    table.children.forEach((child, index) => {
      if (takesHeader(child)) return;
      // The table that parted it from the pairs above has gone further down.
      const isParted = index > 0 && takesHeader(table.children[index - 1]!) && firstPair < index;
      if (isParted && child.above[0]) page.setOff([]);
      // So has the one that its blank line set it off from.
      while (index > 0 && index === firstPair && child.above[0] === '') child.above.shift();
      values.write(child, { indent: '', inBrackets: false });
    });
    for (const child of table.children.filter(takesHeader))
      writeTable(child, [...names, child.name!], pending.splice(0));
  }

  /** `pending` are the comments of parents that have no header of their own. */
  function writeTable(part: Part, names: readonly Name[], pending: Note[]): void {
    const { children, commentPad, remark } = part;
    const above =
      pending.length && !pending.at(-1) && part.above[0] === ''
        ? [...pending, ...part.above.slice(1)]
        : [...pending, ...part.above];
    if (part.kind === 'notes') page.notes(above, '');
    else if (part.kind === 'list') {
      if (remark) above.push(remark.note);
      for (const item of children) writeTable(item, [...names, newItem()], above.splice(0));
    } else if (isImplied(part)) writeBody(part, names, above);
    else {
      page.setOff(above);
      page.entry(speller.header(names), commentPad === undefined ? undefined : { indent: '', pad: commentPad }, remark);
      writeBody(part, names, []);
    }
    page.notes(part.below, '');
  }

  page.notes(root.above, '');
  writeBody(root, [], []);
  page.notes(root.below, '');
}

/** A table of tables needs no header, unless a comment is about it. */
function isImplied(table: Part): boolean {
  const { children, name, above, remark } = table;
  const isSpelled = children.some((child) => isLive(child) === isLive(table));
  return name !== undefined && !remark && !above.at(-1) && isSpelled && children.every(takesHeader);
}
