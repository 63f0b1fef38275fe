/** The lines between two entries one by one, and the commented-out entries that they spell. */
import { EmendError } from '../basics/errors.js';
import { valueAt } from '../basics/values.js';
import type { Block, Setting } from '../blocks/block.js';
import { readBlocks } from '../blocks/read-blocks.js';
import { settingIn } from '../blocks/settings.js';
import { type Collection, type Entry, newCollection, newEntry } from '../tree/nodes.js';
import { open } from '../tree/path-node.js';
import { keyText } from '../tree/print.js';
import type { SourceFile } from '../tree/source-file.js';
import { unspelledItem } from '../tree/spans.js';
import { notesOf } from './notes.js';
import type { Note } from './part.js';

export interface Row {
  block: Block;
  notes: Note[];
  /** How far the marker is indented, and how far the words would be without it. */
  indent: number;
  column: number;
  /** What follows the marker and its space. Missing for a blank line or a block comment. */
  words: string | undefined;
  /** Whether it starts a commented-out entry; `maybe` if it does so only within another. */
  starts: 'yes' | 'maybe' | 'no';
  /** Set for a setting behind two markers, as a commented-out section has its own commented-out settings. */
  twice: string | undefined;
  isHeader: boolean;
}

const LINE = /^([ \t]*)(?:#|\/\/|;|!)([ \t]*)([^\r\n]*)/;
const SECOND_MARKER = /^(?:#(?!#)|\/\/|;)( ?)([ \t]*)(.{1,2000})$/;
const LONGEST_VALUE = 300;
const ANY_WORDS = /^\p{L}.*[^,[{]$/u;
const SEVERAL_WORDS = /^\p{L}\S* .*[^,[{]$/u;

export function rowsIn(text: string, file: SourceFile): Row[] {
  return readBlocks(text, file).flatMap((block) => {
    const lines = block.setting ? block.text.match(/[^\n]+/g)! : [block.text];
    return lines.map((line, index) => rowOf(line, index ? undefined : block.setting, block, file));
  });
}

function rowOf(line: string, setting: Setting | undefined, block: Block, file: SourceFile): Row {
  const [, outer, inner = '', words] = LINE.exec(line) ?? [];
  const indent = outer?.length ?? block.indent;
  const notes = block.kind === 'blank' ? [''] : file.commentsBetween(line).flatMap(notesOf);
  const row = { block, notes, indent, column: indent + inner.length, words: words?.trimEnd(), twice: undefined };
  const [, pad, deeper = '', rest] = (inner && SECOND_MARKER.exec(row.words!)) || [];
  const hidden = rest === undefined ? undefined : settingIn(rest, 0, 0, file);
  if (hidden) {
    const starts = hidden.closes ? 'no' : 'yes';
    return {
      ...row,
      column: row.column + deeper.length,
      words: rest,
      twice: ` #${pad}`,
      starts,
      isHeader: hidden.isHeader,
    };
  }
  const mayStart = !!block.setting && file.grammar.entryStart.test(words ?? '');
  const starts = setting && !setting.closes ? 'yes' : mayStart ? 'maybe' : 'no';
  return { ...row, starts, isHeader: !!setting?.isHeader };
}

/** Where the value ends that starts in the row at `start`. */
export function endOfValue(rows: readonly Row[], start: number, file: SourceFile): number {
  const first = rows[start]!;
  const code = (row: Row): string => (row.words ?? '').replace(/"(?:[^"\\]|\\.)*"|'[^']*'|(?:^|\s)(?:#|\/\/).*/g, '');
  const until = (isLast: (row: Row) => boolean): number => {
    const length = rows.slice(start, start + LONGEST_VALUE).findIndex(isLast);
    return start + Math.max(0, length) + 1;
  };
  const [quotes, closing] = first.words!.match(/"""|'''/g) ?? [];
  if (quotes && !closing) return until((row) => row !== first && !!row.words?.includes(quotes));
  if (first.words!.endsWith('\\') && !file.grammar.indentNests) return until((row) => !row.words?.endsWith('\\'));
  let depth = 0;
  const end = until((row) => (depth += code(row).split(/[[{]/).length - code(row).split(/[\]}]/).length) <= 0);
  if (end > start + 1 || !file.grammar.indentNests || /(?::|^-)(?:\s+[&!]\S+)*\s*$/.test(code(first))) return end;

  // Text goes on in the rows that are deeper than its key.
  const key = first.column + /^(?:- +)*(?=.*:(?: |$))|/.exec(first.words!)![0].length;
  const isBlock = /[|>][-+\d]*\s*$/.test(code(first));
  let last = start;
  for (let at = start + 1; rows[at]?.words !== undefined && rows[at]!.indent === first.indent; at++) {
    const { words, column, starts, twice } = rows[at]!;
    if (words ? column <= key + 1 || (!isBlock && (starts !== 'no' || twice || words[0] === '#')) : !isBlock) break;
    if (words) last = at;
  }
  return last + 1;
}

/** Where the deeper rows below `start` end, if a format of lines reads them all as that row's value. */
export function endOfRows(
  rows: readonly Row[],
  start: number,
  collection: Collection,
  header: Entry | undefined,
): number | undefined {
  const first = rows[start]!;
  if (!collection.file.grammar.valuesAreText || first.isHeader) return undefined;
  const isDeeper = (row: Row | undefined): boolean =>
    !!row?.words && !row.twice && row.indent === first.indent && row.column > first.column + 1;
  let end = start + 1;
  while (end - start < LONGEST_VALUE && isDeeper(rows[end])) end++;
  const [entry] = (end > start + 1 && parseRows(rows.slice(start, end), collection, header)?.entries) || [];
  return entry?.value.split('\n').length === end - start ? end : undefined;
}

/** The rows of one entry without their markers. Prose between brackets stays a comment. */
function uncommented(rows: readonly Row[], marker: string, prose: RegExp): string {
  const [first] = rows as [Row];
  const isInBrackets = /[[{]\s*(?:(?:#|\/\/).*)?$/.test(first.words!);
  const lines = rows.map(({ words, column, starts, twice, notes }) => {
    if (!words)
      return isInBrackets
        ? notes
            .map((note) => marker + note.slice(1))
            .join('\n')
            .replace(/^\W+$/, '')
        : '';
    const isProse = isInBrackets && starts === 'no' && prose.test(words);
    const again = isProse || (twice && !first.twice) ? `${marker} ` : '';
    return ' '.repeat(Math.max(0, column - first.column)) + again + words;
  });
  return `${lines.join('\n')}\n`;
}

interface ParsedRows {
  entries: Entry[];
  data: unknown;
}

/** What rows spell without their markers, in `collection` or below `header`. Nothing if that does not parse. */
export function parseRows(
  rows: readonly Row[],
  collection: Collection,
  header: Entry | undefined,
): ParsedRows | undefined {
  const { file, bracketed, owner } = collection;
  const [opener, closer] = !bracketed ? ['', ''] : owner!.kind === 'list' ? ['[\n', ']'] : ['{\n', '}'];
  // Some formats of lines have no keys outside a section.
  const above = header && file.grammar.valuesAreText ? `${keyText(header)}${header.separator}\n` : '';
  // A lone word between brackets is a value if it can be one.
  for (const prose of rows.length > 1 ? [SEVERAL_WORDS, ANY_WORDS] : [ANY_WORDS]) {
    const text = above + opener + uncommented(rows, file.grammar.commentMarkers[0]!, prose) + closer;
    const parsed = parseText(text, bracketed, file);
    const section = above ? parsed?.entries[0] : undefined;
    if (!section && parsed) return parsed;
    if (!section || !open(section).entries.length) continue;
    return {
      entries: open(section).entries,
      data: valueAt(
        parsed!.data,
        section.keys.map(({ name }) => String(name)),
      ),
    };
  }
  return undefined;
}

function parseText(text: string, bracketed: boolean, file: SourceFile): ParsedRows | undefined {
  const { grammar } = file;
  const root = newEntry(newCollection(file, undefined, false), [unspelledItem()], 'map', bracketed ? 'inline' : 'bare');
  root[bracketed ? 'value' : 'body'] = text;
  try {
    const data = bracketed && grammar.rootIsMap ? grammar.readValue(text) : grammar.read(text)[0];
    const entries = typeof data === 'object' && data ? open(root).entries : [];
    return entries.length ? { entries, data } : undefined;
  } catch (error) {
    if (error instanceof EmendError) return undefined;
    throw error;
  }
}
