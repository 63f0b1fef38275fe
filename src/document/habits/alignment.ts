/** Keeps separators, values and trailing comments in the columns that their neighbours share. */
import { firstBlankRun } from '../tree/lines.js';
import {
  type Collection,
  type Column,
  type Entry,
  endsLine,
  indexOf,
  isRoot,
  lastKey,
  remember,
  startsLine,
} from '../tree/nodes.js';
import { open } from '../tree/path-node.js';
import { keyText, printEntry, valueText } from '../tree/print.js';
import { isItem } from '../tree/spans.js';
import { isSpread } from './brackets.js';
import { cousinsOf, neighbours } from './likes.js';
import { widthOf } from './width.js';

/** A run of spaces on an entry's line that may stretch. */
interface Slot {
  /** The widest run that is ordinary spacing rather than alignment. */
  usual: number;
  /** The line up to the run, and the run's length; nothing if the entry has no such run. */
  measure(entry: Entry): { width: number; pad: number } | undefined;
  resize(entry: Entry, pad: string): void;
}

const SEPARATOR = /^( *)([=:])( *)$/;

/** The run before one of the fields of a map or list on one line: `{ name: den,     heat: low }`. */
function fieldSlot(index: number): Slot {
  return {
    usual: 1,
    measure(entry) {
      const fields = entry.kind !== 'scalar' && entry.layout === 'inline' && !isSpread(entry) ? open(entry) : undefined;
      const pad = fields?.entries[index]?.indent;
      if (!fields || !pad || !/^ +$/.test(pad)) return undefined;
      const line = entry.indent + keyText(entry) + entry.separator + entry.props + fields.open;
      return { width: widthOf(line + fields.entries.slice(0, index).map(printEntry).join('')), pad: pad.length };
    },
    resize: (entry, pad) => (open(entry).entries[index]!.indent = pad),
  };
}

const SLOTS: Slot[] = [
  {
    usual: 1,
    measure(entry) {
      const pad = SEPARATOR.exec(entry.separator)?.[1]!.length;
      return pad === undefined ? undefined : { width: widthOf(entry.indent + keyText(entry)), pad };
    },
    resize: (entry, pad) => (entry.separator = pad + entry.separator.trimStart()),
  },
  {
    usual: 1,
    measure(entry) {
      const pad = SEPARATOR.exec(entry.separator)?.[3]!.length;
      return pad ? { width: widthOf(entry.indent + keyText(entry) + entry.separator) - pad, pad } : undefined;
    },
    resize: (entry, pad) => (entry.separator = entry.separator.trimEnd() + pad),
  },
  ...[1, 2, 3, 4, 5, 6].map(fieldSlot),
  {
    usual: 2,
    measure(entry) {
      const pad = /^( +)\S/.exec(entry.after)?.[1]!.length;
      if (!pad) return undefined;
      const text = entry.indent + keyText(entry) + entry.separator + entry.props + valueText(entry) + entry.comma;
      return { width: widthOf(text.slice(text.lastIndexOf('\n') + 1)), pad };
    },
    resize: (entry, pad) => (entry.after = pad + entry.after.trimStart()),
  },
];

/** The neighbours that no blank line parts from the entry. */
function paragraph(entry: Entry): Entry[] {
  const { entries } = entry.parent;
  const index = indexOf(entry);
  return neighbours(entry).filter((other) => {
    const at = entries.indexOf(other, Math.max(0, index - 8));
    const between = entries.slice(Math.min(at, index) + 1, Math.max(at, index) + 1);
    return !between.some(({ before }) => firstBlankRun(before));
  });
}

/** The column that `others` line up in, with `own` if that is given. Only padding shows that it is on purpose. */
function sharedColumn(slot: Slot, others: Entry[], own?: { width: number; pad: number }): Column | undefined {
  const runs = others.flatMap((other) => slot.measure(other) ?? []);
  for (const candidate of own ? [own] : runs) {
    const column = candidate.width + candidate.pad;
    const pads = [...runs, ...(own ? [own] : [])].filter((run) => run.width + run.pad === column).map((run) => run.pad);
    const isPadded = Math.max(...pads) > slot.usual || (Math.min(...pads) > 0 && Math.max(...pads) > Math.min(...pads));
    const isShared = pads.length > 1 || (!own && runs.length === 1);
    if (isPadded && isShared) return { column, least: Math.min(...pads, slot.usual) };
  }
  return undefined;
}

function columnOf(slot: Slot, entry: Entry): Column | undefined {
  const own = slot.measure(entry);
  if (!own) return undefined;
  const shared = sharedColumn(slot, neighbours(entry), own);
  if (shared || own.pad > slot.usual) return shared;
  // Too long for its neighbours' column, but to join it when it gets shorter.
  const missed = sharedColumn(slot, paragraph(entry));
  return missed && own.width + own.pad > missed.column ? { column: missed.column, least: own.pad } : undefined;
}

function pad(slot: Slot, entry: Entry, column: Column | undefined): void {
  const run = column && slot.measure(entry);
  if (run) slot.resize(entry, ' '.repeat(column.column > run.width ? column.column - run.width : column.least));
}

const hasPaddedField = ({ kind, layout, value, children }: Entry): boolean =>
  kind !== 'scalar' &&
  layout === 'inline' &&
  (children
    ? !children.eol && children.entries.slice(1, 7).some(({ indent }) => indent.startsWith('  '))
    : value.length < 400 && value.includes(',  ') && !value.includes('\n'));

const isPadded = (entry: Entry): boolean =>
  entry.separator.includes('  ') || entry.after.startsWith('  ') || hasPaddedField(entry);

/** Runs `change`, which alters the width of an entry's line, and puts what was aligned back in its column. */
export function keepingColumns<T>(entry: Entry, change: () => T): T {
  let holder = entry;
  while (!endsLine(holder) && holder.parent.owner && !holder.parent.eol) holder = holder.parent.owner;
  if (!holder.history.columns) {
    if (isRoot(holder) || !startsLine(holder) || ![holder, ...neighbours(holder)].some(isPadded)) return change();
    remember(holder, { columns: SLOTS.map((slot) => columnOf(slot, holder)) });
  }
  const result = change();
  SLOTS.forEach((slot, index) => pad(slot, holder, holder.history.columns![index]));
  return result;
}

/** The same for a change among a collection's entries, which matters where they share their holder's line. */
export const keepingHolderColumns = (collection: Collection, change: () => void): void =>
  collection.bracketed && !collection.eol ? keepingColumns(collection.owner!, change) : change();

/** The separator of the same key in the map next door, as long as the entry's siblings have theirs from there too. */
function separatorNextDoor(entry: Entry): string | undefined {
  const [cousins = []] = isPair(entry) ? cousinsOf(entry) : [];
  const twinOf = (one: Entry): Entry | undefined =>
    cousins.find((other) => keyText(other) === keyText(one) && isPair(other));
  const twin = twinOf(entry);
  if (!twin || twin.separator === entry.separator) return undefined;
  const isAlike = (one: Entry): boolean => !isPair(one) || twinOf(one)?.separator === one.separator;
  return isItem(lastKey(entry.parent.owner!).name) || neighbours(entry).every(isAlike) ? twin.separator : undefined;
}

const isPair = ({ separator, layout, value, children }: Entry): boolean =>
  layout === 'inline' && (value !== '' || !!children) && SEPARATOR.test(separator);

/** Lines a new entry, or just its new comment, up with its neighbours. */
export function align(entry: Entry, only?: 'comment'): void {
  remember(entry, { columns: undefined });
  if (!only) entry.separator = separatorNextDoor(entry) ?? entry.separator;
  if (isRoot(entry) || !startsLine(entry) || !neighbours(entry).some(isPadded)) return;
  for (const slot of only ? SLOTS.slice(-1) : SLOTS) pad(slot, entry, sharedColumn(slot, paragraph(entry)));
}

const COMMENT = SLOTS.at(-1)!;

/** The column of an entry's comment, if that is on purpose. */
export const commentColumn = (entry: Entry): number | undefined =>
  isRoot(entry) || !startsLine(entry) ? undefined : columnOf(COMMENT, entry)?.column;

/** Puts an entry's comment in a column, where later edits keep it. */
export function putCommentAt(entry: Entry, column: number): void {
  remember(entry, { columns: SLOTS.map((slot) => (slot === COMMENT ? { column, least: 1 } : undefined)) });
  pad(COMMENT, entry, { column, least: 1 });
}
