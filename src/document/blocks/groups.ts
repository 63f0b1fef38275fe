/** The entries that a heading stands above. */
import { type Entry, indexOf, lastKey, nextOf } from '../tree/nodes.js';
import { valueText } from '../tree/print.js';
import { isItem } from '../tree/spans.js';
import { type Block, holds, isBlankBlock, paragraphStart } from './block.js';
import { Gap } from './gap.js';
import { blocksBefore } from './read-blocks.js';
import { isShouted, isTitle } from './shapes.js';

/** How far to look for the rest of a group, or for the next one. */
const REACH = 40;

/** Whether anything besides `entry` is under the banner above it. At the top, a lone banner is the file's title. */
export function sharesBanner(entry: Entry, isAtTop: boolean): boolean {
  const gap = Gap.after(entry);
  const { blocks } = gap;
  const nextBanner = blocks.findIndex((block) => block.kind === 'heading');
  if (nextBanner >= 0) return holds(blocks.slice(0, nextBanner), 'setting');
  return isAtTop || !!gap.next || holds(blocks, 'setting');
}

/** The one short comment above an entry, if that is all there is. */
function titleOf(entry: Entry): Block | undefined {
  // This is asked for each line of a comment, however long that is.
  const blocks = blocksBefore(entry).slice(-2);
  const [title, ...more] = blocks.slice(paragraphStart(blocks));
  return title?.kind === 'prose' && !more.length && isTitle(title.text) ? title : undefined;
}

/** Whether the next entry follows on the very next line, be it commented out. */
function isFollowedAtOnce(entry: Entry): boolean {
  const gap = Gap.after(entry);
  const isNext = gap.text ? gap.blocks[0]!.kind === 'setting' : !!gap.next;
  return isNext && !entry.below && entry.layout === 'inline' && !valueText(entry).includes('\n');
}

const wordsOfKey = ({ keys }: Entry): string[] =>
  keys.flatMap(({ name }) => (isItem(name) ? [] : (name.toLowerCase().match(/[a-z\d]+/g) ?? [])));

/** Whether two keys have a first word in common, as `DB_HOST` and `DB_PORT` do. */
export function startAlike(entry: Entry, other: Entry | undefined): boolean {
  const [first, second] = wordsOfKey(entry);
  return !!other && second !== undefined && wordsOfKey(other)[0] === first;
}

/** Whether an entry's key starts as the next one's does, and a title says nothing of where they differ. */
const sharesPrefix = (entry: Entry, title: Block): boolean =>
  startAlike(entry, nextOf(entry)) &&
  !wordsOfKey(entry)
    .slice(1)
    .some((word) => title.text.toLowerCase().includes(word));

/** Whether the title above `next` is as much about a new entry: `# Panel URLs`, for `panel_a_url` and `panel_b_url`. */
export function sharesTitle(entry: Entry, next: Entry): boolean {
  const title = titleOf(next)?.text.toLowerCase();
  if (!title || !startAlike(entry, next)) return false;
  const words = wordsOfKey(entry);
  return title.includes(words[0]!) && !wordsOfKey(next).some((word) => !words.includes(word) && title.includes(word));
}

/** Whether a gap has a title above settings that are all commented out. */
const hasCommentedGroup = (blocks: readonly Block[]): boolean =>
  blocks.some(
    ({ kind, text }, at) =>
      kind === 'prose' &&
      isTitle(text) &&
      !blocks[at - 1]?.text.trim() &&
      blocks[at + 1]?.kind === 'setting' &&
      blocks[at + 2]?.kind === 'setting',
  );

/** Whether the plain words above an entry head a group: they do where the groups next to it are headed alike. */
export function isUnderTitle(entry: Entry): boolean {
  const title = titleOf(entry);
  if (!title || !isFollowedAtOnce(entry)) return false;
  if (title.text === entry.history.heading) return true;
  const { name } = lastKey(entry);
  const subject = (isItem(name) ? /\w{3,}/.exec(entry.value)?.[0] : name)?.toLowerCase();
  if (
    subject &&
    title.text
      .toLowerCase()
      .split(/[^\w-]+/)
      .includes(subject)
  )
    return false;
  if (isShouted(title.text) && isBlankBlock(blocksBefore(entry).at(-2))) return true;
  const { entries } = entry.parent;
  const index = indexOf(entry);
  const startsGroup = (other: Entry): boolean =>
    other === entries[0] || holds(blocksBefore(other), 'blank') || !!titleOf(other);
  const above = entries.slice(Math.max(0, index - REACH), index).findLast(startsGroup);
  const below = entries.slice(index + 1, index + REACH).find(startsGroup);
  // The first few settings of a file often go without a title.
  const isPreamble = above === entries[0] && !above?.before && isBlankBlock(blocksBefore(entry)[0]);
  const others = [isPreamble ? undefined : above, below].filter((other) => other !== undefined);
  if (!others.every(titleOf)) return false;
  const isAmongCommented = hasCommentedGroup(blocksBefore(entry)) || hasCommentedGroup(Gap.after(entry).blocks);
  return (
    isAmongCommented ||
    others.some((other) => isFollowedAtOnce(other) || other.history.heading || sharesPrefix(entry, title))
  );
}
