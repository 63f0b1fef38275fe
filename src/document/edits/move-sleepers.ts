/** Renames and moves settings that are in the file only as comments. */
import type { Path } from '../basics/types.js';
import { type Block, contentRange, paragraphEnd, textOf } from '../blocks/block.js';
import { Gap } from '../blocks/gap.js';
import { claimBelow, gapAt, splitBefore } from '../blocks/ownership.js';
import { readBlocks } from '../blocks/read-blocks.js';
import { type LocatedSleeper, type Sleeper, findSleepers, sleepersIn } from '../blocks/sleepers.js';
import { blockStep, childOffset } from '../habits/indentation.js';
import { describePath, samePath, startsWith } from '../paths/path.js';
import { type Collection, indentOf, isDirect, isRoot } from '../tree/nodes.js';
import type { Place } from '../tree/place.js';
import { valueText } from '../tree/print.js';
import type { SourceFile } from '../tree/source-file.js';
import { type KeyText, isItem } from '../tree/spans.js';
import { closeGap } from './gaps.js';
import { spellKeys, unspelled, wholeKey } from './keys.js';
import { withMentions } from './mentions.js';
import type { Context, Syntax } from './syntax.js';
import { nameOf, siteFor } from './write.js';

/** Those that spell a key of `path` themselves. What they hold follows them. */
export function sleepersAt(root: Place, path: Path): LocatedSleeper[] {
  return findSleepers(root, String(path.at(-1))).filter(
    (sleeper) => sleeper.base.length < path.length && startsWith(sleeper.path, path),
  );
}

/** Whether it stands right above the live entry that it is another value for, and so goes where that does. */
export function isTwin({ gap, index }: Sleeper): boolean {
  return !!gap.next && splitBefore(gap.next).free.length <= index;
}

const textOfKeys = (keys: readonly KeyText[]): string => keys.map(({ lead, text }) => lead + text).join('');

/** A setting's text under other keys. */
function withKeys({ text, setting }: Block, keys: readonly KeyText[], host: Collection, syntax: Syntax): string {
  const old = setting!.keys;
  const isWhole = host.file.grammar.dottedKeys;
  const like = isWhole ? wholeKey({ keys: old }) : old.findLast((key) => key.text);
  const known = keys.map((key) => ({
    ...key,
    text: key.text || (old.find(({ name }) => name === key.name)?.text ?? ''),
  }));
  const spelled = spellKeys(known, host, () => like, syntax).map((key, at) =>
    at ? key : { ...key, lead: old[0]!.lead },
  );
  const start = setting!.keyStart;
  return text.slice(0, start) + textOfKeys(spelled) + text.slice(start + textOfKeys(old).length);
}

/** The names from `depth` on, as a setting spells them: a header leaves out the items on its way. */
function keysFor({ setting, path }: LocatedSleeper, to: Path, from: Path, depth: number): KeyText[] {
  const names = [...to, ...path.slice(from.length)].slice(depth).filter((key) => typeof key === 'string');
  return [...names.map(unspelled), ...setting.keys.slice(-1).filter(({ name }) => isItem(name))];
}

/** Returns the comments that now have another text. */
export function moveSleepers(root: Place, from: Path, to: Path, context: Context): string[] {
  const changed: string[] = [];
  const isRename = samePath(from.slice(0, -1), to.slice(0, -1));
  const isMovable = (sleeper: Sleeper): boolean => isRename || !isTwin(sleeper);
  // Each step changes the gaps, so the next sleeper is looked for anew. Those that stay are passed over.
  let passed = 0;
  for (let left = sleepersAt(root, from).filter(isMovable).length; left > 0; left--) {
    const sleeper = sleepersAt(root, from).filter(isMovable)[passed];
    if (!sleeper) break;
    const { gap, index, start, end, setting, base } = sleeper;
    const blocks = gap.blocks.map((block) => block.text);
    for (const comment of gap.collection.file.commentsBetween(blocks.slice(start, end).join(''))) changed.push(comment);
    for (let at = start; at < end; at++) {
      if (!gap.blocks[at]!.setting) blocks[at] = withMentions(blocks[at]!, from, to);
    }
    const staysPut = isRename || setting.isHeader || (setting.keys.length > 1 && startsWith(to.slice(0, -1), base));
    if (staysPut) {
      blocks[index] = withKeys(gap.blocks[index]!, keysFor(sleeper, to, from, base.length), gap.collection, context);
      setText(gap, blocks.join(''));
    } else if (!relocate(root, sleeper, blocks, from, to, context)) {
      context.report.warnings.push(
        `The commented-out ${describePath(from)} stays, as ${describePath(to)} has no room for comments`,
      );
      passed++;
      continue;
    }
    if (startsWith(to, from)) passed++;
  }
  return changed;
}

function setText(gap: Gap, text: string): void {
  gap.text = text;
  gap.collection.commentWords = undefined;
}

/** Where the lines of a sleeper go. */
interface Home {
  gap: Gap;
  /** How many of the gap's blocks stay above them. */
  cut: number;
  indent: number;
  /** How much of the target's path is spelled there already. */
  depth: number;
  /** The keys of a header that they need above them. */
  header?: readonly KeyText[];
  prefix?: readonly KeyText[];
  /** Whether the lines there are indented after their marker, and not before it. */
  markerAt?: number | undefined;
}

/** Inside the deepest parent of `to` that the file has, commented out or live. */
function homeFor(root: Place, to: Path, leaving: Sleeper, context: Context): Home | undefined {
  const [parent, rest] = root.nearest(to.slice(0, -1));
  const depth = to.length - 1 - rest.length;
  for (let length = to.length - 1; length > depth; length--) {
    const isHolder = ({ path, setting, gap, index }: LocatedSleeper): boolean =>
      path.length === length &&
      (setting.opens || setting.isHeader) &&
      !(gap.text === leaving.gap.text && index === leaving.index);
    const holder = sleepersAt(root, to.slice(0, length)).find(isHolder);
    if (!holder) continue;
    const { gap, setting, index, end } = holder;
    const closes = Number(end > index + 1 && !!gap.blocks[end - 1]!.setting?.closes);
    const child = gap.blocks.slice(index + 1, end - closes).find((block) => block.setting);
    const { indent } = gap.blocks[index]!;
    const step = child ? child.setting!.column - setting.column : setting.isHeader ? 0 : stepOf(context.file);
    return { gap, cut: end - closes, indent: indent + step, depth: length, markerAt: child?.indent ?? indent };
  }
  const { entry } = parent;
  if (parent.kind === 'list' || rest.some((key) => typeof key === 'number')) return undefined;
  if (isDirect(parent.key) && !isRoot(entry) && (entry.kind === 'scalar' || valueText(entry) === '{}')) {
    if (!context.file.grammar.indentNests || !context.spelling.isVacant?.(entry)) return undefined;
    claimBelow(entry);
    const gap = Gap.below(entry);
    return { gap, cut: gap.blocks.length, indent: indentOf(entry).length + stepOf(context.file), depth };
  }
  const names = rest.map(nameOf);
  const needsHeader = rest.length > 0 && context.nesting.formOf?.(parent, names, { key: 0 }, {}) === 'section';
  const { collection, index, prefix } = siteFor(parent, {}, needsHeader ? 'section' : 'value', context);
  if (collection.bracketed && !collection.eol) return undefined;
  const gap = gapAt(collection, index);
  const end = contentRange(gap.blocks)[1];
  if (needsHeader) {
    return {
      gap,
      cut: gap.next ? 0 : end,
      indent: 0,
      depth: to.length - 1,
      header: [...prefix, ...names.map(unspelled)],
    };
  }
  const model = gap.previous ?? gap.next;
  const owner = collection.owner!;
  const indent = model ? indentOf(model).length : (isRoot(owner) ? '' : indentOf(owner) + childOffset(owner)).length;
  const header = sleepersIn(gap).find(({ setting }) => setting.isHeader);
  const last = gap.next ? paragraphEnd(gap.blocks, 0) : end;
  const free = gap.next ? splitBefore(gap.next).free.length : last;
  const cut = Math.min(last, free, header ? contentRange(gap.blocks.slice(0, header.start))[1] : last);
  return { gap, cut, indent, depth, prefix };
}

const stepOf = (file: SourceFile): number => blockStep(file).length;

function relocate(
  root: Place,
  sleeper: LocatedSleeper,
  texts: string[],
  from: Path,
  to: Path,
  context: Context,
): boolean {
  const { gap, index, start, end } = sleeper;
  const block = gap.blocks[index]!;
  const home = homeFor(root, to, sleeper, context);
  if (!home) return false;
  const { file } = context;
  const host = home.gap.collection;
  const keys = [...(home.prefix ?? []), ...keysFor(sleeper, to, from, home.depth)];
  // Parents that the file lacks are dotted where the format allows that, and else commented out around it.
  const isDotted =
    file.grammar.merges && (!file.grammar.dottedKeys || block.setting!.keys.length > 1 || !!home.prefix?.length);
  const parents = isDotted ? [] : keys.splice(0, keys.length - 1);
  texts[index] = withKeys(block, keys, host, context);
  const [, marker, pad] = /^\s*(#|\/\/|;|!)( ?)/.exec(block.text)!;
  const ownColumn = sleeper.setting.column - pad!.length;
  const margin = (block.text.startsWith('\t') || /^\t/m.test(home.gap.previous?.indent ?? '') ? '\t' : ' ').repeat(
    home.markerAt ?? home.indent,
  );
  const inner = home.indent - (home.markerAt ?? home.indent);
  const row = (level: number, text: string): string =>
    `${margin}${marker}${pad}${' '.repeat(inner + level * stepOf(file))}${text}${file.eol}`;
  const moved = texts
    .slice(start, end)
    .join('')
    .replace(
      /^([ \t]*)(#+|\/\/+|;+|!)([ \t]*)(.*)/gm,
      (_, outer: string, own: string, space: string, words: string) => {
        const isProse = !texts[index]!.includes(words) && outer.length + space.length <= ownColumn + 1;
        const depth =
          Math.max(0, outer.length + space.length - ownColumn - pad!.length) + inner + parents.length * stepOf(file);
        if (isProse || !words)
          return (
            margin + own + (words && (space ? ' ' : '') + ' '.repeat(inner + parents.length * stepOf(file)) + words)
          );
        return outer.length > block.indent && !inner && !parents.length
          ? margin + outer.slice(block.indent) + own + space + words
          : margin + own + pad! + ' '.repeat(depth) + words;
      },
    );
  const spell = (some: readonly KeyText[]): string =>
    textOfKeys(spellKeys(some, host, () => block.setting!.keys[0], context));
  const { indentNests } = file.grammar;
  let text = parents.map((key, level) => row(level, `${spell([key])}:${indentNests ? '' : ' {'}`)).join('') + moved;
  if (!indentNests)
    text += parents
      .map((_, level) => row(level, '},'))
      .reverse()
      .join('');
  if (home.header) text = file.eol + row(0, `[${spell(home.header)}]`) + text;

  const isSameGap =
    home.gap.collection === gap.collection && home.gap.index === gap.index && home.gap.text === gap.text;
  const [above, below] = [gap.blocks.slice(0, start), gap.blocks.slice(end)];
  const homeBlocks = home.gap.blocks;
  if (isSameGap && home.cut > start) {
    const cut = Math.max(0, home.cut - end);
    below.splice(cut, 0, ...readBlocks(text, file));
  } else if (isSameGap) above.splice(home.cut, 0, ...readBlocks(text, file));
  else setText(home.gap, textOf(homeBlocks.slice(0, home.cut)) + text + textOf(homeBlocks.slice(home.cut)));
  setText(gap, textOf(below));
  closeGap(above, gap);
  context.spelling.mend?.(host, home.gap.index);
  return true;
}
