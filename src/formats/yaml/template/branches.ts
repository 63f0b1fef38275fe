/** Makes an edit of a template reach every branch, and refuses one that would change what is rendered under which condition. */
import { linesOf } from '../../../document/basics/diff.js';
import { EmendError } from '../../../document/basics/errors.js';
import type { Path } from '../../../document/basics/types.js';
import { kindOf, valueAt, without } from '../../../document/basics/values.js';
import { holds, textOf } from '../../../document/blocks/block.js';
import { enclosuresOf } from '../../../document/blocks/enclosure.js';
import { Gap } from '../../../document/blocks/gap.js';
import { claimBelow, splitBefore } from '../../../document/blocks/ownership.js';
import { firstMissing } from '../../../document/editor/model.js';
import type { Edit } from '../../../document/edits/edit.js';
import type { ReferencedText } from '../../../document/edits/fragment.js';
import { perform } from '../../../document/edits/perform.js';
import type { AliasUpdate, Context, Links } from '../../../document/edits/syntax.js';
import { describePath, samePath, startsWith } from '../../../document/paths/path.js';
import { destinationOf } from '../../../document/paths/relocation.js';
import { leadingSpace } from '../../../document/tree/lines.js';
import { type Entry, isListItem, isRoot, previousOf, remember } from '../../../document/tree/nodes.js';
import { type PathNode, open } from '../../../document/tree/path-node.js';
import { Positions } from '../../../document/tree/positions.js';
import { printCollection, printEntry } from '../../../document/tree/print.js';
import { walk } from '../../../document/tree/walk.js';
import { TEMPLATE_MASK, revealText, statementIn } from './mask.js';
import { quotePartsOf } from './parts-of-text.js';
import { INDENT_ARGUMENT, conditionsByLine, tagsIn } from './tags.js';

/** The conditions of the entries of a tree as it stands. */
class Conditions {
  private readonly positions: Positions;
  private readonly byLine: string[][];
  readonly lines: string[];

  constructor(root: PathNode) {
    const text = printCollection(root.entry.parent);
    this.positions = new Positions();
    this.lines = text.split('\n');
    this.byLine = conditionsByLine(this.lines.map(revealText));
  }

  of(entry: Entry): string[] {
    return isRoot(entry) && !entry.children?.entries.length
      ? []
      : this.byLine[this.lineOf(isRoot(entry) ? this.outermostIn(entry) : entry)]!;
  }

  lineOf(entry: Entry): number {
    return this.positions.of(entry.keys[0]!).line - 1;
  }

  /** A whole document may be under a condition, which is then that of its least conditional entry. */
  private outermostIn(root: Entry): Entry {
    return open(root).entries.reduce((best, entry) => (this.of(entry).length < this.of(best).length ? entry : best));
  }
}

const isPrefix = (outer: readonly string[], inner: readonly string[]): boolean =>
  outer.every((one, at) => one === inner[at]);

export class Branches implements Links {
  /** The entries that the edit under way is not to see, since they are in other branches. */
  readonly switchedOff = new Set<Entry>();

  constructor(private readonly inner: () => Links | undefined) {}

  isReference(node: PathNode): boolean {
    // What several branches add up to is not for one of them to say.
    const isJoined = (at: PathNode | undefined): boolean => !!at && (at.keys.length > 1 || isJoined(at.parent));
    return isJoined(node) || !!this.inner()?.isReference(node);
  }

  originOf(root: PathNode, path: Path): PathNode | undefined {
    return this.inner()?.originOf?.(root, path);
  }

  referencedText(...args: Parameters<Required<Links>['referencedText']>): ReferencedText | undefined {
    return this.inner()?.referencedText?.(...args);
  }

  around(
    edit: Edit,
    root: PathNode,
    data: unknown,
    context: Context,
    editTree: () => void,
  ): boolean | readonly AliasUpdate[] {
    const links = this.inner();
    // It moves no line, so no condition changes, and the template need not be read for them.
    if (edit.op === 'rename') return links ? links.around(edit, root, data, context, editTree) : (editTree(), false);
    open(root.entry);
    const before = new Conditions(root);
    const subject = edit.op === 'add' ? root.nearest(edit.path.slice(0, -1))[0] : root.at(edit.path);
    const entries = subject?.keys.map(({ entry }) => entry) ?? [];
    const line = subject && TEMPLATE_MASK.lineOf(before.lines.join('\n'), before.lineOf(subject.first) + 1);
    const refuse = (reason: string): EmendError =>
      new EmendError(
        'UNSUPPORTED_VALUE',
        `This edit of ${describePath(edit.path)} could change what the template renders: ${reason}`,
        { file: context.file.options.file, path: edit.path, line, column: 1 },
      );
    if (edit.op === 'commentOut' && entries.some(writesLines)) throw refuse('its statements would still write');
    const copied = edit.op === 'add' && edit.copyOf ? root.at(edit.copyOf) : undefined;
    if (copied && (copied.keys.length > 1 || entries.length > 1))
      throw refuse('each branch would need a copy of its own');
    const wanted = (copied ? [copied.entry] : entries).map((entry) => before.of(entry));
    const newParent = edit.op === 'move' ? firstMissing(data, edit.to) : undefined;
    // A parent that is made for the entry is made under the entry's conditions.
    const staysNear =
      edit.op === 'move' &&
      startsWith(edit.to, edit.path.slice(0, -1)) &&
      subject?.parent?.kind === 'map' &&
      (startsWith(edit.to, edit.path) || (newParent!.length === edit.path.length && edit.to.length > edit.path.length));
    const holder = edit.op === 'remove' || edit.op === 'move' ? subject?.parent : undefined;
    const loose = looseOutputs(before.lines);

    const inEachBranch = (): void => this.inEachBranch(edit, root, data, context, before, entries, staysNear);
    const movesWhole = edit.op === 'move' && entries.length > 1 && !staysNear && pinConditions(entries);
    if (edit.op === 'remove' && edit.comments === 'drop' && entries.length > 1) pinConditions(entries);
    const isSplit =
      !movesWhole &&
      (edit.op === 'move'
        ? startsWith(edit.to, edit.path.slice(0, -1)) && subject?.parent?.kind === 'map'
        : entries.length > 1 && (edit.op === 'set' || (edit.op === 'add' && subject!.kind !== 'list')));
    const work = isSplit && (entries.length > 1 || wanted[0]!.length > 0) ? inEachBranch : editTree;
    const result = links ? links.around(edit, root, data, context, work) : (work(), false);

    const old = edit.op === 'set' && valueAt(data, edit.path);
    const unquotable = typeof old === 'string' && root.at(edit.path) && quotePartsOf(old, root.at(edit.path)!);
    if (unquotable) throw refuse(`the quotes that ${unquotable} writes would no longer be a part of the text`);

    const after = new Conditions(root);
    const [stray] = without(looseOutputs(after.lines), loose);
    if (stray) throw refuse(`${stray} would no longer write where it has to`);
    const [joining] = without(joiningStatements(after.lines), joiningStatements(before.lines));
    if (joining) throw refuse(`${joining} would trim the start of the line below it`);
    const target =
      edit.op === 'move'
        ? root.at(destinationOf({ from: edit.path, to: edit.to })!)
        : edit.op === 'add'
          ? root.at(edit.path)
          : undefined;
    const actual = target?.keys.map(({ entry }) => after.of(entry).join(' ')) ?? [];
    const expected = wanted.map((conditions) => conditions.join(' '));
    const [other] =
      (edit.op === 'move' || copied) && target
        ? [...without(actual, expected), ...without(expected, actual)].filter(Boolean)
        : actual.filter((one) => !expected.includes(one));
    if (other !== undefined)
      throw refuse(
        `it would ${other && actual.includes(other) ? 'come under' : 'no longer be under'} ${other || expected[0]}`,
      );
    const early = usedBeforeDefined(after.lines).find((name) => !usedBeforeDefined(before.lines).includes(name));
    if (early) throw refuse(`${early} would be used before it is defined`);
    const parent =
      target && newParent && newParent.length < (edit as { to: Path }).to.length ? root.at(newParent) : undefined;
    if (parent && after.of(parent.entry).length < wanted[0]!.length)
      context.report.warnings.push({
        code: 'READ_DIFFERENTLY',
        path: newParent!,
        reader: 'the template',
        effect: `renders it as null without ${wanted[0]!.at(-1)}`,
      });
    if (isSplit && entries.length > 1 && 'value' in edit && kindOf(edit.value) !== 'scalar') return true;
    // A map that only statements are left in is a key with no value.
    return result !== true && holder?.parent && holder.keys.length && holder.kind === 'scalar'
      ? [...(result || []), { path: holder.path, data: null }]
      : result;
  }

  /** Makes the edit once for each of `entries`, while the entries of the other branches are out of sight. */
  private inEachBranch(
    edit: Edit,
    root: PathNode,
    data: unknown,
    context: Context,
    conditions: Conditions,
    entries: readonly Entry[],
    staysNear: boolean,
  ): void {
    const known = new Map<Entry, string[]>();
    for (const entry of walk(root.entry, /(?:)/))
      if (!isRoot(entry) && !isListItem(entry)) known.set(entry, conditions.of(entry));
    try {
      entries.forEach((entry, branch) => {
        if (edit.op === 'set' && (edit.branch ?? branch) !== branch) return;
        const own = known.get(entry) ?? [];
        // What the edit has written into the branches before is there and nowhere else.
        for (const written of branch ? walk(root.entry, /(?:)/) : [])
          if (!known.has(written) && !isRoot(written) && !isListItem(written))
            known.set(written, known.get(entries[branch - 1]!) ?? []);
        this.switchedOff.clear();
        const isBeside = (other: Entry): boolean => edit.op === 'move' || entries.includes(other);
        for (const [other, its] of known)
          if (
            other !== entry &&
            isBeside(other) &&
            (entries.includes(other) || (!isPrefix(its, own) && !isWithin(other, entry) && !isWithin(entry, other)))
          )
            this.switchedOff.add(other);
        root.reset();
        const remarks = splitBefore(entry).own;
        const isWrapped = holds(remarks, 'marker');
        const staysUnder =
          edit.op === 'move' &&
          own.length > 0 &&
          (staysNear || !isWrapped) &&
          !samePath(edit.path.slice(0, -1), edit.to.slice(0, -1));
        if (staysUnder && isWrapped) {
          claimBelow(entry);
          remember(entry, {
            ownLines: textOf(remarks.slice(remarks.findLastIndex(({ marker }) => marker) + 1)),
            isPinned: true,
          });
        }
        const placement = staysUnder ? { placement: { before: edit.path.at(-1) as string } } : {};
        // With other branches out of sight, the items on the way have other indexes.
        const { path: seen } = root.nodeOf(entry);
        const shared = edit.op === 'add' ? seen.length : seen.length - 1;
        const rebased = (path: Path): Path => [...seen.slice(0, shared), ...path.slice(shared)];
        const path = edit.op === 'add' ? rebased(edit.path) : seen;
        perform(
          edit.op === 'move' ? { ...edit, ...placement, path, to: rebased(edit.to) } : { ...edit, path },
          root,
          data,
          staysUnder ? { ...context, stayInside: enclosuresOf(entry).map(({ marker }) => marker.pair!) } : context,
        );
      });
    } finally {
      this.switchedOff.clear();
      root.reset();
    }
  }
}

function writesLines(entry: Entry): boolean {
  claimBelow(entry);
  const text = printEntry(entry);
  return linesOf(text).some((row) => statementIn(row)) || revealText(text).search(INDENT_ARGUMENT) >= 0;
}

const isWithin = (entry: Entry | undefined, outer: Entry): boolean =>
  !!entry && (entry === outer || isWithin(entry.parent.owner, outer));

/** If a block holds nothing but these definitions of one key, it is made theirs, so that it moves or goes with them. */
function pinConditions(entries: readonly Entry[]): boolean {
  const rolesIn = (text: string): string[] =>
    linesOf(text)
      .flatMap((row) => statementIn(row)?.role ?? [])
      .filter((role) => role !== 'comment');
  const [first, last] = [entries[0]!, entries.at(-1)!];
  claimBelow(last);
  const { free, own } = splitBefore(first);
  const [opener, gap] = [free.at(-1), Gap.after(last)];
  const [closer] = gap.blocks;
  const areAlone = entries
    .slice(1)
    .every((entry, at) => previousOf(entry) === entries[at] && rolesIn(entry.before).join() === 'else');
  if (!areAlone || !opener?.marker?.opens || !opener.marker.pair || closer?.marker?.pair !== opener.marker.pair)
    return false;
  for (const entry of entries)
    remember(entry, { ownLines: entry === first ? textOf([opener, ...own]) : entry.before, isPinned: true });
  last.below += closer.text;
  gap.text = gap.text.slice(closer.text.length);
  return true;
}

/** The statements that write lines and cannot: what they are below has a value, or nothing says how deep they now are. */
function looseOutputs(lines: readonly string[]): string[] {
  const holders: string[] = [];
  return lines.flatMap((line) => {
    const statement = statementIn(line);
    if (statement ? statement.role !== 'output' : /^\s*(?:#|$)/.test(line)) return [];
    const depth = leadingSpace(line).length;
    while (holders.length && leadingSpace(holders.at(-1)!).length >= depth) holders.pop();
    if (!statement) return (holders.push(line), []);
    const holder = holders.at(-1);
    const takesLines =
      holder === undefined
        ? depth === 0
        : /(?::|^\s*-|[|>][-+\d]*)\s*(?:[&!]\S+\s*)*(?:#.*)?$/.test(holder) ||
          (/^\s*- /.test(holder) && depth <= /^[ -]*/.exec(holder)![0].length);
    const isFixed =
      statement.isShifted &&
      /\b(?:include|template|toYaml|tpl|to_\w*yaml)\b/.test(statement.text) &&
      statement.text.search(INDENT_ARGUMENT) < 0;
    return takesLines && !isFixed ? [] : statement.text;
  });
}

/** The statements whose `-}}` takes away the indentation of the next line, or joins that to the block above. */
function joiningStatements(lines: readonly string[]): string[] {
  const rows = lines.filter((line) => line.trim());
  return rows.flatMap((row, at) => {
    const [statement, next] = [statementIn(row), rows[at + 1]];
    if (!statement || !/-[}%]\}$/.test(statement.text) || !next || statementIn(next)) return [];
    return /^\s+[^\s#]/.test(next) || (statement.role === 'closer' && /^[^\s#]/.test(next)) ? statement.text : [];
  });
}

function usedBeforeDefined(lines: readonly string[]): string[] {
  if (!lines.some((line) => line.includes('$'))) return [];
  const defined = new Set<string>();
  const early: string[] = [];
  for (const { text } of tagsIn(lines.map(revealText).join('\n'))) {
    const [, names = ''] = /((?:\$\w+\s*,\s*)?\$\w+)\s*:=/.exec(text) ?? [];
    for (const name of names.match(/\$\w+/g) ?? []) defined.add(name);
    for (const name of text.match(/\$\w+/g) ?? []) if (!defined.has(name)) early.push(name);
  }
  return early;
}
