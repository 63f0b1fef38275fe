/** Renames and moves settings that are in the file only as comments. */
import type { Path } from '../basics/types.js';
import { groupBy } from '../basics/values.js';
import { type Block, textOf } from '../blocks/block.js';
import { type CommentedEntry, type LocatedCommentedEntry, commentedAt } from '../blocks/commented-entries.js';
import { noteComments } from '../blocks/gap.js';
import { splitBefore } from '../blocks/ownership.js';
import { readBlocks } from '../blocks/read-blocks.js';
import type { SettingNode } from '../blocks/setting-tree.js';
import { samePath, startsWith } from '../paths/path.js';
import type { Collection } from '../tree/nodes.js';
import type { PathNode } from '../tree/path-node.js';
import type { SourceFile } from '../tree/source-file.js';
import { type KeyText, isItem } from '../tree/spans.js';
import { type CommentedDestination, deeper, destinationFor } from './commented-destination.js';
import { Commenting, keysLike, withKeyText } from './commented-text.js';
import { closeGap } from './gaps.js';
import { unspelled } from './keys.js';
import { withMentions } from './mentions.js';
import type { Context } from './syntax.js';

/** Whether it stands right above the live entry that it is another value for, and so goes where that does. */
export const isTwin = ({ gap, index }: CommentedEntry): boolean =>
  !!gap.next && splitBefore(gap.next).free.length <= index;

/** Returns the comments that now have another text. */
export function moveCommentedEntries(root: PathNode, from: Path, to: Path, context: Context): string[] {
  const changed: string[] = [];
  const isRename = samePath(from.slice(0, -1), to.slice(0, -1));
  const waiting = (): LocatedCommentedEntry[] =>
    commentedAt(root, from).filter((commented) => isRename || !isTwin(commented));
  const note = ({ gap, start, end }: CommentedEntry): void => {
    for (const comment of context.file.commentsBetween(textOf(gap.blocks.slice(start, end)))) changed.push(comment);
  };
  const staysPut = ({ setting, base }: LocatedCommentedEntry): boolean =>
    isRename || setting.isHeader || (setting.keys.length > 1 && startsWith(to.slice(0, -1), base));
  const leaving = (): LocatedCommentedEntry[] => waiting().filter((commented) => !staysPut(commented));

  const all = waiting();
  for (const inGap of groupBy(all.filter(staysPut), ({ gap }) => gap.holder).values()) {
    const { gap } = inGap[0]!;
    const { blocks } = gap;
    let [text, copied] = ['', 0];
    for (const commented of inGap.filter(({ start }, at) => !at || start >= inGap[at - 1]!.end)) {
      note(commented);
      const respelled = new CommentedMove(commented, from, to, context).respelled();
      noteComments(gap.collection, respelled);
      text += textOf(blocks.slice(copied, commented.start)) + respelled;
      copied = commented.end;
    }
    gap.text = text + textOf(blocks.slice(copied));
  }
  // Each of the others changes the gaps, so the next is looked for anew. Those that are still at `from` are passed over.
  for (
    let [left, passed] = [all.filter((one) => !staysPut(one)).length, 0], commented;
    left > 0 && (commented = leaving()[passed]);
    left--
  ) {
    note(commented);
    const hasMoved = new CommentedMove(commented, from, to, context).relocate(root);
    if (!hasMoved) context.report.warnings.push({ code: 'COMMENTED_NOT_MOVED', path: from, to, cause: 'no room' });
    if (!hasMoved || startsWith(to, from)) passed++;
  }
  return changed;
}

class CommentedMove {
  private readonly blocks: readonly Block[];
  private readonly own: Block;

  constructor(
    private readonly commented: LocatedCommentedEntry,
    private readonly from: Path,
    private readonly to: Path,
    private readonly context: Context,
  ) {
    this.blocks = commented.gap.blocks;
    this.own = this.blocks[commented.index]!;
  }

  /** Its new keys from `depth` on. A header leaves out the items on its way. */
  private keysFrom(depth: number): KeyText[] {
    const { path, setting } = this.commented;
    const names = [...this.to, ...path.slice(this.from.length)].slice(depth).filter((key) => typeof key === 'string');
    return [...names.map(unspelled), ...setting.keys.slice(-1).filter(({ name }) => isItem(name))];
  }

  /** Its prose and then its own lines, under `keys`. */
  private texts(keys: readonly KeyText[], host: Collection): [prose: string, setting: string] {
    const { start, index, end, setting } = this.commented;
    const updated = (blocks: readonly Block[]): string =>
      blocks.map((block) => (block.setting ? block.text : withMentions(block.text, this.from, this.to))).join('');
    const first = withKeyText(this.own, setting.keys[0]!.lead + keysLike(setting, keys, host, this.context));
    return [updated(this.blocks.slice(start, index)), first + updated(this.blocks.slice(index + 1, end))];
  }

  respelled(): string {
    const { gap, base } = this.commented;
    return this.texts(this.keysFrom(base.length), gap.collection).join('');
  }

  relocate(root: PathNode): boolean {
    const { commented, context, blocks } = this;
    const { gap, start, end } = commented;
    const style = new Commenting(this.own, blocks[outermost(commented).index]!, context.file.eol);
    const destination = destinationFor(root, this.to, commented, style, context);
    if (!destination) return false;
    const lines = readBlocks(this.linesAt(destination, style), context.file);
    const [above, below] = [blocks.slice(0, start), blocks.slice(end)];
    noteComments(destination.gap.collection, textOf(lines));
    if (!destination.gap.isSameAs(gap))
      destination.gap.blocks = destination.gap.blocks.toSpliced(destination.cut, 0, ...lines);
    else if (destination.cut > start) below.splice(Math.max(0, destination.cut - end), 0, ...lines);
    else above.splice(destination.cut, 0, ...lines);
    gap.blocks = below;
    closeGap(above, gap);
    for (const { collection, index } of [gap, destination.gap]) context.spelling.mend?.(collection, index);
    return true;
  }

  /** Parents that the file lacks go into its keys where the format allows that, and else are commented out around it. */
  private linesAt(destination: CommentedDestination, style: Commenting): string {
    const { file } = this.context;
    const { merges, dottedKeys, indentNests } = file.grammar;
    const { setting } = this.commented;
    const host = destination.gap.collection;
    const keys = [...destination.prefix, ...this.keysFrom(destination.depth)];
    const spell = (some: readonly KeyText[]): string => keysLike(setting, some, host, this.context);
    const isDotted =
      merges && (!dottedKeys || setting.keys.length > 1 || destination.prefix.length > 0 || file.grammar.rootIsMap);
    let [{ margin }, opening, closing] = [destination, '', ''];
    if (destination.needsHeader) {
      const header = keys.splice(0, destination.prefix.length + this.to.length - 1 - destination.depth);
      opening = file.eol + style.row(margin, `[${spell(header)}]`);
    }
    for (const key of isDotted ? [] : keys.splice(0, keys.length - 1)) {
      opening += style.row(margin, spell([key]) + (indentNests ? ':' : ': {'));
      if (!indentNests) closing = style.row(margin, '},') + closing;
      margin = deeper(margin, file, this.commented);
    }
    const [prose, own] = this.texts(keys, host);
    return (
      opening +
      style.prose(prose, margin) +
      style.shifted(destination.needsComma && !closing ? withComma(own, file) : own, margin) +
      closing
    );
  }
}

/** The lines of a setting, with a comma after its value. */
function withComma(lines: string, file: SourceFile): string {
  const [, head, words, end] = /^([^]*?[ \t]*(?:#|\/\/))([^\r\n]*)(\s*)$/.exec(lines)!;
  const value = words!.slice(0, words!.length - (file.commentsIn(words!)[0]?.length ?? 0)).trimEnd();
  return value.endsWith(',') ? lines : `${head}${value},${words!.slice(value.length)}${end}`;
}

const outermost = (node: SettingNode): SettingNode => (node.parent ? outermost(node.parent) : node);
