/** Makes one item of a joined list editable, and leaves as much of the concatenation as it can. */
import type { Path } from '../../document/basics/types.js';
import { valueAt } from '../../document/basics/values.js';
import { Fragment } from '../../document/edits/fragment.js';
import type { InsertionPoint } from '../../document/edits/insertion-point.js';
import type { Context } from '../../document/edits/syntax.js';
import { addChild } from '../../document/edits/write.js';
import { type PathNode, open } from '../../document/tree/path-node.js';
import { newItem } from '../../document/tree/spans.js';
import { type Run, partsIn, runsOf, textOfParts } from './joined.js';
import { setValueText } from './outline.js';
import type { References } from './references.js';
import { substitutionMark } from './substitutions.js';

const EMPTY = { text: '[]', space: ' ', isOwn: false };

/** Whether the tree knows of every item that the list has in `items`. */
function isAccountedFor(list: PathNode, items: readonly unknown[]): boolean {
  if (list.keys.some(({ entry }) => entry.value.includes('${?'))) list.reset();
  return list.slots.length === items.length;
}

/** Whether a new item at `index` has an item to go beside, or empty brackets to go into. */
function hasRoom(list: PathNode, index: number, data: unknown): boolean {
  if (list.kind !== 'list') return false;
  const { slots, entry } = list;
  if (slots[index - 1] ?? slots[index]) return true;
  const runs = runsOf(list.keys, data);
  const own = entry.kind === 'list' ? partsIn(entry).findIndex(({ isOwn }) => isOwn) : -1;
  const at = runs.findIndex((run) => run.entry === entry && run.part === own);
  return at >= 0 && !runs[at]!.items.length && lengthOf(runs.slice(0, at)) === index;
}

const lengthOf = (runs: readonly Run[]): number => runs.reduce((sum, { items }) => sum + items.length, 0);

/** `list += item` adds to a list whatever that is made of. */
export const isAppendedBySign = (list: PathNode, items: readonly unknown[], data: unknown): boolean =>
  !isAccountedFor(list, items) || !hasRoom(list, items.length, data);

export class ReferencedItems {
  constructor(
    private readonly list: PathNode,
    private readonly path: Path,
    private readonly data: unknown,
    private readonly references: References,
    private readonly context: Context,
  ) {}

  /** Gives the item at `index` an entry, or with `isNew` makes room before it. Returns whether that could be done. */
  own(index: number, isNew: boolean): boolean {
    const { list, data } = this;
    const items = valueAt(data, this.path) as unknown[];
    const isDone = (): boolean =>
      isAccountedFor(list, items) && (isNew ? hasRoom(list, index, data) : !!list.child(index));
    if (isDone()) return true;
    if (!isAccountedFor(list, items)) return false;

    const runs = runsOf(list.keys, data);
    let end = 0;
    const run = runs.find((one) => (end += one.items.length) > index) ?? runs.findLast((one) => one.items.length);
    if (!run) return false;
    const { entry } = run;
    const parts = partsIn(entry);
    if (parts.some(({ node }) => node.kind === 'scalar' || node.kind === 'object')) return false;
    const start = end - run.items.length;
    const isAtEdge = isNew && (index === start || index === end);
    const neighbour = run.part + (index === start ? -1 : 1);
    if (!parts[run.part]!.from) this.focus(run, parts, run.part);
    else if (isAtEdge && parts[neighbour]?.node.kind === 'array') this.focus(run, parts, neighbour);
    else if (isAtEdge && entry === list.entry && entry.kind === 'scalar') {
      const at = Math.max(run.part, neighbour);
      this.focus(run, [...parts.slice(0, at), EMPTY, ...parts.slice(at).map((part) => ({ ...part, space: ' ' }))], at);
    } else this.references.changing(this.path, () => this.absorb(run, start));
    return isDone();
  }

  private focus({ entry }: Run, parts: Parameters<typeof textOfParts>[1], part: number): void {
    setValueText(entry, textOfParts(entry, parts), part);
    this.list.reset();
  }

  /** HOCON cannot name one item of a list, so a substitution has to give way to all of its items. */
  private absorb(run: Run, start: number): void {
    const { list, context } = this;
    const { entry } = run;
    const parts = partsIn(entry);
    const { from, text, space } = parts[run.part]!;
    const referent = list.root.at(from!);
    const items = run.items.map((_, index) => {
      const path = [...this.path, start + index];
      const source =
        referent !== list && referent?.slots.length === run.items.length ? referent.child(index) : undefined;
      return source ? Fragment.from(source, valueAt(this.data, path), 'copied').bare() : this.references.writable(path);
    });
    const side = parts[run.part + 1]?.isOwn ? 'before' : parts[run.part - 1]?.isOwn ? 'last' : undefined;
    const part = run.part - Number(side === 'last');
    this.focus(
      run,
      side ? parts.toSpliced(run.part, 1) : parts.with(run.part, { ...parts[run.part]!, ...EMPTY, space }),
      part,
    );
    if (!partsIn(entry)[part]?.isOwn) return;

    if (!open(entry).entries.length) context.spelling.makeRoom(entry, items, true);
    const collection = open(entry);
    const first = side === 'before' ? 0 : collection.entries.length;
    items.forEach((item, index) => {
      const point: InsertionPoint = { collection, index: first + index, prefix: [], side: side ?? 'last' };
      addChild(list, [newItem()], item, { point }, context);
    });
    context.report.warnings.push({
      code: 'VALUE_WRITTEN_OUT',
      path: this.path,
      cause: 'items',
      marks: [substitutionMark(text)],
    });
  }
}
