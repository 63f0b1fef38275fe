/** Renames and moves settings that are in the file only as comments. */
import type { Path } from '../basics/types.js';
import { type Block, textOf } from '../blocks/block.js';
import type { Gap } from '../blocks/gap.js';
import { splitBefore } from '../blocks/ownership.js';
import { readBlocks } from '../blocks/read-blocks.js';
import type { SettingNode } from '../blocks/setting-tree.js';
import { type LocatedSleeper, type Sleeper, sleepersAt } from '../blocks/sleepers.js';
import { describePath, samePath, startsWith } from '../paths/path.js';
import type { Collection } from '../tree/nodes.js';
import type { Place } from '../tree/place.js';
import { type KeyText, isItem } from '../tree/spans.js';
import { closeGap } from './gaps.js';
import { unspelled } from './keys.js';
import { withMentions } from './mentions.js';
import { type Home, deeper, homeFor } from './sleeper-home.js';
import { Commenting, keysLike, withKeyText } from './sleeper-text.js';
import type { Context } from './syntax.js';

/** Whether it stands right above the live entry that it is another value for, and so goes where that does. */
export const isTwin = ({ gap, index }: Sleeper): boolean => !!gap.next && splitBefore(gap.next).free.length <= index;

/** Returns the comments that now have another text. */
export function moveSleepers(root: Place, from: Path, to: Path, context: Context): string[] {
  const changed: string[] = [];
  const isRename = samePath(from.slice(0, -1), to.slice(0, -1));
  const waiting = (): LocatedSleeper[] => sleepersAt(root, from).filter((sleeper) => isRename || !isTwin(sleeper));
  // Each step changes the gaps, so the next one is looked for anew. Those that are still at `from` are passed over.
  for (let [left, passed] = [waiting().length, 0], sleeper; left > 0 && (sleeper = waiting()[passed]); left--) {
    const { gap, start, end, setting, base } = sleeper;
    for (const comment of context.file.commentsBetween(textOf(gap.blocks.slice(start, end)))) changed.push(comment);
    const move = new SleeperMove(sleeper, from, to, context);
    const staysPut = isRename || setting.isHeader || (setting.keys.length > 1 && startsWith(to.slice(0, -1), base));
    if (staysPut) move.respell();
    else if (!move.relocate(root)) {
      const reason = `${describePath(to)} has no room for comments`;
      context.report.warnings.push(`The commented-out ${describePath(from)} stays, as ${reason}`);
      passed++;
      continue;
    }
    if (startsWith(to, from)) passed++;
  }
  return changed;
}

function setBlocks(gap: Gap, blocks: readonly Block[]): void {
  gap.blocks = blocks;
  gap.collection.commentWords = undefined;
}

class SleeperMove {
  private readonly blocks: readonly Block[];
  private readonly own: Block;

  constructor(
    private readonly sleeper: LocatedSleeper,
    private readonly from: Path,
    private readonly to: Path,
    private readonly context: Context,
  ) {
    this.blocks = sleeper.gap.blocks;
    this.own = this.blocks[sleeper.index]!;
  }

  /** Its new keys from `depth` on. A header leaves out the items on its way. */
  private keysFrom(depth: number): KeyText[] {
    const { path, setting } = this.sleeper;
    const names = [...this.to, ...path.slice(this.from.length)].slice(depth).filter((key) => typeof key === 'string');
    return [...names.map(unspelled), ...setting.keys.slice(-1).filter(({ name }) => isItem(name))];
  }

  /** Its prose and then its own lines, under `keys`. */
  private texts(keys: readonly KeyText[], host: Collection): [prose: string, setting: string] {
    const { start, index, end, setting } = this.sleeper;
    const updated = (blocks: readonly Block[]): string =>
      blocks.map((block) => (block.setting ? block.text : withMentions(block.text, this.from, this.to))).join('');
    const first = withKeyText(this.own, setting.keys[0]!.lead + keysLike(setting, keys, host, this.context));
    return [updated(this.blocks.slice(start, index)), first + updated(this.blocks.slice(index + 1, end))];
  }

  respell(): void {
    const { gap, start, end, base } = this.sleeper;
    const lines = readBlocks(this.texts(this.keysFrom(base.length), gap.collection).join(''), this.context.file);
    setBlocks(gap, this.blocks.toSpliced(start, end - start, ...lines));
  }

  relocate(root: Place): boolean {
    const { sleeper, context, blocks } = this;
    const { gap, start, end } = sleeper;
    const style = new Commenting(this.own, blocks[outermost(sleeper).index]!, context.file.eol);
    const home = homeFor(root, this.to, sleeper, style, context);
    if (!home) return false;
    const lines = readBlocks(this.linesAt(home, style), context.file);
    const [above, below] = [blocks.slice(0, start), blocks.slice(end)];
    if (!home.gap.isSameAs(gap)) setBlocks(home.gap, home.gap.blocks.toSpliced(home.cut, 0, ...lines));
    else if (home.cut > start) below.splice(Math.max(0, home.cut - end), 0, ...lines);
    else above.splice(home.cut, 0, ...lines);
    setBlocks(gap, below);
    closeGap(above, gap);
    for (const { collection, index } of [gap, home.gap]) context.spelling.mend?.(collection, index);
    return true;
  }

  /** Parents that the file lacks go into its keys where the format allows that, and else are commented out around it. */
  private linesAt(home: Home, style: Commenting): string {
    const { file } = this.context;
    const { merges, dottedKeys, indentNests } = file.grammar;
    const { setting } = this.sleeper;
    const host = home.gap.collection;
    const keys = [...home.prefix, ...this.keysFrom(home.depth)];
    const spell = (some: readonly KeyText[]): string => keysLike(setting, some, host, this.context);
    const isDotted =
      merges && (!dottedKeys || setting.keys.length > 1 || home.prefix.length > 0 || file.grammar.rootIsMap);
    let [{ margin }, opening, closing] = [home, '', ''];
    if (home.needsHeader) {
      const header = keys.splice(0, home.prefix.length + this.to.length - 1 - home.depth);
      opening = file.eol + style.row(margin, `[${spell(header)}]`);
    }
    for (const key of isDotted ? [] : keys.splice(0, keys.length - 1)) {
      opening += style.row(margin, spell([key]) + (indentNests ? ':' : ': {'));
      if (!indentNests) closing = style.row(margin, '},') + closing;
      margin = deeper(margin, file, this.sleeper);
    }
    const [prose, own] = this.texts(keys, host);
    return opening + style.prose(prose, margin) + style.shifted(own, margin) + closing;
  }
}

const outermost = (node: SettingNode): SettingNode => (node.parent ? outermost(node.parent) : node);
