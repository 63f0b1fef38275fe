/** Reads the lines between two entries into blocks. The same lines are read only once. */
import { differenceOf } from '../basics/sequence.js';
import { isBlank, leadingSpace } from '../tree/lines.js';
import type { Entry } from '../tree/nodes.js';
import type { SourceFile } from '../tree/source-file.js';
import { type Block, type Setting, wordsColumn } from './block.js';
import { markerIn } from './markers.js';
import { settingIn } from './settings.js';
import { isBanner, isDirective, isFileDirective } from './shapes.js';

/** A doubled marker is for prose, also in files whose settings are commented out with a single one. */
const LINE_COMMENT = /^([ \t]*)(#(?!#)|\/\/(?!\/)|;(?!;)|!)([ \t]*)([^\r\n]*)/;
const LONGEST_SETTING = 2000;

/** Past this length, a text is read again only where it differs from one that was read lately. */
const LONG = 1000;

export function readBlocks(text: string, file: SourceFile): readonly Block[] {
  if (!text) return [];
  if (text.length > LONG) return file.once(RecentReadings, () => new RecentReadings(file)).read(text);
  const known = file.once(readBlocks, () => new Map<string, Block[]>());
  if (!known.has(text)) known.set(text, read(text, file));
  return known.get(text)!;
}

/** A default file may be one gap of a thousand lines, and each edit there changes a few of them. */
class RecentReadings {
  private readonly readings: { text: string; blocks: readonly Block[] }[] = [];

  constructor(private readonly file: SourceFile) {}

  read(text: string): readonly Block[] {
    const { readings, file } = this;
    const known = readings.find((one) => one.text === text);
    if (known) return known.blocks;
    const latest = readings.find(
      (one) => one.text.startsWith(text.slice(0, 100)) || one.text.endsWith(text.slice(-100)),
    );
    const blocks = latest ? reread(latest.text, latest.blocks, text, file) : read(text, file);
    readings.unshift({ text, blocks });
    readings.length = Math.min(readings.length, 6);
    return blocks;
  }
}

/** Reads the stretch that differs, from an outermost setting above it to one below it. */
function reread(old: string, blocks: readonly Block[], text: string, file: SourceFile): readonly Block[] {
  const { start, end, growth } = differenceOf(old, text);
  let [first, from, last, to] = [0, 0, 0, 0];
  for (; last < blocks.length && (to <= end || !blocks[last]!.isOutermost); to += blocks[last++]!.text.length)
    if (blocks[last]!.isOutermost && to + blocks[last]!.text.length <= start) [first, from] = [last, to];
  const below = blocks[last];
  const middle = read(text.slice(from, to + growth + (below?.text.length ?? 0)), file);
  const joins = !below || (middle.at(-1)!.isOutermost && middle.at(-1)!.text === below.text);
  return joins ? blocks.slice(0, first).concat(middle, blocks.slice(last + 1)) : read(text, file);
}

/** A block comment keeps its lines in one row. */
function rowsOf(text: string, file: SourceFile): string[] {
  if (!text) return [];
  if (!text.includes('/*')) return text.match(/[^\n]*\n|[^\n]+/g)!;
  return text.match(new RegExp(`(?:${file.commentPattern}|[^\\n])*\\n?`, 'g'))!.filter(Boolean);
}

function read(text: string, file: SourceFile): Block[] {
  const blocks: Block[] = [];
  // The column of the outermost setting whose value may still go on.
  let level: number | undefined;
  // The latest prose since the last setting or blank line.
  let prose: Block | undefined;
  const rows = rowsOf(text, file);
  file.budget.spend(rows.length);
  for (const row of rows) {
    const [, outer = leadingSpace(row), marker = '', inner = '', words = ''] = LINE_COMMENT.exec(row) ?? [];
    const [indent, column] = [outer.length, outer.length + inner.length];
    const readSetting = (): Setting | undefined => {
      const setting = words && words.length < LONGEST_SETTING && settingIn(words, column + marker.length, column, file);
      if (setting && words.startsWith('- ') && isBullet(words, column, setting, prose)) return undefined;
      // A bracket closes nothing unless a setting came before it.
      return setting && !(setting.closes && level === undefined) ? setting : undefined;
    };
    const block = blockOf(row, indent, file, readSetting);
    const last = blocks.at(-1);
    const isDeeper = level !== undefined && column > level + 1;
    if (
      isDeeper &&
      words &&
      last?.setting &&
      indent === last.indent &&
      continues(last, block, column, file.isComment(words))
    ) {
      blocks[blocks.length - 1] = { ...last, text: last.text + row };
      continue;
    }
    if (block.setting && !isDeeper) level = column;
    const isOutermost = !isDeeper && !!block.setting?.keys.length;
    if (block.kind === 'prose' && words && !words.startsWith('- ')) prose = block;
    else if (block.setting || block.kind === 'blank') prose = undefined;
    blocks.push(isOutermost ? { ...block, isOutermost } : block);
  }
  return blocks;
}

/**
 * Whether a dash is a bullet of the prose above it, and no commented-out item:
 *
 *     # A mode is one of:
 *     #   - Edit
 */
function isBullet(words: string, column: number, { opens }: Setting, prose: Block | undefined): boolean {
  if (!prose || opens) return false;
  const depth = column - wordsColumn(prose);
  if (depth > 1) return true;
  if (!/:\s*$/.test(prose.text)) return false;
  // Flush with the prose, it may as well be an item below a title such as `Optional:`.
  return depth > 0 || (!depth && (INTRODUCES_BULLETS.test(prose.text) || /^- \p{L}+(?: \p{L}+)+\.?$/u.test(words)));
}

const INTRODUCES_BULLETS =
  /\b(?:notes?|todos?|fixme|warnings?|caveats?|see(?: also)?|ref(?:erence)?s?|links|steps|reasons?|requirements|one of|choices|(?:possible|valid|allowed|supported) \w+(?: are)?):\s*$/i;

/** Whether a deeper line is a part of a setting's value, and neither a setting nor a comment inside it. */
function continues(last: Block, block: Block, column: number, isComment: boolean): boolean {
  const isText = /^[^\n]*(?:[|>][-+\d]*\r?\n|"""|''')/.test(last.text) && last.setting!.opens;
  return isText ? column > last.setting!.column : !block.setting && !isComment;
}

function blockOf(text: string, indent: number, file: SourceFile, readSetting: () => Setting | undefined): Block {
  if (isBlank(text)) return { kind: 'blank', text, indent };
  const marker = markerIn(text, file);
  if (marker) return { kind: 'marker', text, indent, marker };
  if (file.grammar.mask?.statementOf(text)) return { kind: 'statement', text, indent };
  if (file.grammar.mask?.isMasked(text.slice(indent, indent + 2))) return { kind: 'prose', text, indent };
  // `---` and `%YAML` are the document's.
  if (isFileDirective(text) || !file.isComment(text.trimStart())) return { kind: 'header', text, indent };
  if (isBanner(text)) return { kind: 'heading', text, indent };
  if (isDirective(text)) return { kind: 'directive', text, indent };
  const setting = readSetting();
  return setting ? { kind: 'setting', text, indent, setting } : { kind: 'prose', text, indent };
}

export const blocksBefore = (entry: Entry): readonly Block[] => readBlocks(entry.before, entry.parent.file);
