/** Reads the lines between two entries into blocks. The same lines are read only once. */
import { isBlank, leadingSpace } from '../tree/lines.js';
import type { Entry } from '../tree/nodes.js';
import type { SourceFile } from '../tree/source-file.js';
import type { Block, Setting } from './block.js';
import { markerIn } from './markers.js';
import { settingIn } from './settings.js';
import { isBanner, isDirective, isFileDirective } from './shapes.js';

/** A doubled marker is for prose, also in files whose settings are commented out with a single one. */
const LINE_COMMENT = /^([ \t]*)(#(?!#)|\/\/(?!\/)|;(?!;)|!)([ \t]*)([^\r\n]*)/;
const LONGEST_SETTING = 2000;

export function readBlocks(text: string, file: SourceFile): readonly Block[] {
  if (!text) return [];
  const known = file.once(readBlocks, () => new Map<string, Block[]>());
  if (!known.has(text)) known.set(text, read(text, file));
  return known.get(text)!;
}

/** A block comment keeps its lines in one row. */
function rowsOf(text: string, file: SourceFile): string[] {
  if (!text.includes('/*')) return text.match(/[^\n]*\n|[^\n]+/g)!;
  return text.match(new RegExp(`(?:${file.commentPattern}|[^\\n])*\\n?`, 'g'))!.filter(Boolean);
}

function read(text: string, file: SourceFile): Block[] {
  const blocks: Block[] = [];
  // The outermost setting of this paragraph whose value may still go on.
  let holder: Block | undefined;
  for (const row of rowsOf(text, file)) {
    const [, outer = leadingSpace(row), marker = '', inner = '', words = ''] = LINE_COMMENT.exec(row) ?? [];
    const [indent, column] = [outer.length, outer.length + inner.length];
    const block = blockOf(row, indent, file, () =>
      words && words.length < LONGEST_SETTING ? settingIn(words, column + marker.length, column, file) : undefined,
    );
    const last = blocks.at(-1);
    const isDeeper = !!last?.setting && indent === last.indent && column > (holder ?? last).setting!.column + 1;
    const isText = !!last?.setting?.opens && /[|>][-+\d]*\s*$|"""|'''/.test(last.text.split('\n', 1)[0]!);
    const isRemark = file.isComment(words);
    if (isDeeper && words && ((block.kind !== 'setting' && !isRemark) || (isText && column > last.setting.column))) {
      blocks[blocks.length - 1] = { ...last, text: last.text + row };
      continue;
    }
    if (!isDeeper && !isRemark && !(holder && column > holder.setting!.column + 1)) holder = block.setting && block;
    // A bracket closes nothing unless a setting came before it.
    blocks.push(
      block.setting?.closes && !blocks.findLast((one) => one.setting) ? { kind: 'prose', text: row, indent } : block,
    );
  }
  return blocks;
}

function blockOf(text: string, indent: number, file: SourceFile, readSetting: () => Setting | undefined): Block {
  if (isBlank(text)) return { kind: 'blank', text, indent };
  const marker = markerIn(text, file);
  if (marker) return { kind: 'marker', text, indent, marker };
  if (isFileDirective(text)) return { kind: 'header', text, indent };
  if (isBanner(text)) return { kind: 'heading', text, indent };
  if (isDirective(text)) return { kind: 'directive', text, indent };
  const setting = readSetting();
  return setting ? { kind: 'setting', text, indent, setting } : { kind: 'prose', text, indent };
}

export const blocksBefore = (entry: Entry): readonly Block[] => readBlocks(entry.before, entry.parent.file);
