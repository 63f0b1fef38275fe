/** What a comment line is: prose, a setting that was commented out, or part of the file's header. */
import type { Syntax } from '../edits/syntax.js';
import { isBlank, leadingSpace } from '../tree/lines.js';

export interface CommentedSetting {
  /** Missing for a list item. */
  name?: string;
  /** A whole table's header rather than one value. */
  section?: boolean;
}

/** A commented-out setting among rows, with the rows that continue its value. */
export interface SettingRows extends CommentedSetting {
  start: number;
  end: number;
}

export const isCommentRow = (row: string): boolean => /^\s*(?:#|\/[/*])/.test(row);

/** A comment's text, without markers. */
export function commentText(comment: string): string {
  const text = comment.trim();
  if (!text.startsWith('/*')) return text.replace(/^(?:#+|\/\/+) ?/, '');
  const lines = text.replace(/^\/\*+|\*+\/$/g, '').split(/\r?\n/);
  return lines
    .map((line) => line.replace(/^\s*(?:\* ?)?/, '').trimEnd())
    .join('\n')
    .trim();
}

/** Words that introduce a remark, as in `note: ...`, and so are not taken for a key. */
const LABEL =
  /^(?:note|nb|todo|fixme|xxx|hack|ref|refs|see|defaults?|examples?|eg|e\.g\.?|warning|caution|docs?|usage|hint|tip)$/i;

/** Whether `key: value` in a comment reads as a setting and not as a sentence. */
export function readsAsSetting(key: string, value: string): boolean {
  if (/^["']/.test(key)) return true;
  if (LABEL.test(key) || /^[A-Z][a-z]+$/.test(key)) return false;
  const words = value
    .replace(/\s+(?:#|\/\/).*/, '')
    .trim()
    .split(/\s+/);
  return words.length <= 3 || /^["'[{]/.test(value);
}

const LINE_COMMENT = /^([ \t]*)(?:#(?!#)|\/\/(?!\/))([ \t]*)([^\r\n]*)/;

/** The settings among `rows` that were commented out at the level of `indent`. */
export function settingsIn(rows: readonly string[], indent: string, syntax: Syntax): SettingRows[] {
  const settings: SettingRows[] = [];
  let level = 0;
  rows.forEach((row, index) => {
    const [, outer = '', inner = '', text] = LINE_COMMENT.exec(row) ?? [];
    if (!text) return;
    const column = outer.length + inner.length;
    const current = settings.at(-1);
    if (current?.end === index && (column > level + 1 || /^(?:[\]}],?\s*$|- )/.test(text))) {
      current.end++;
      return;
    }
    const isLevel = column <= indent.length + 1 && (column >= indent.length || !syntax.indentNests);
    const setting = (isLevel || (!syntax.indentNests && inner.length <= 1)) && syntax.commentedSetting(text);
    if (!setting) return;
    settings.push({ ...setting, start: index, end: index + 1 });
    level = column;
  });
  return settings;
}

/** Whether any of `rows` is a commented-out setting, at whatever level. */
export const holdsSetting = (rows: readonly string[], syntax: Syntax): boolean =>
  rows.some((row) => settingsIn([row], leadingSpace(row), syntax).length > 0);

const DIRECTIVE =
  /^\s*(?:#!|#:schema\b|#cloud-config\b|#%|(?:#|\/[/*])\s*(?:yaml-language-server:|\$schema\b|yamllint (?:disable-file|disable\b(?!-))|(?:vim?|ex|kate):\s|-\*-.*-\*-|SPDX-))/;
const NOTICE =
  /copyright|©|licen[sc]ed (?:under|to)|all rights reserved|SPDX-|subject to the terms|(?:MIT|BSD|Apache|Public) Licen[sc]e/i;
const NOTICE_WORDS = /copyright|©|licen[sc]e|rights reserved|SPDX-|warrant|SOFTWARE\.|mozilla\.org\/MPL|Boston, MA/i;

/** A line such as `# === Network ===`, which opens or closes a part of the file. */
export const isBanner = (row: string): boolean => /^\s*#\s*([-=*#~])\1\1/.test(row);

/** A line for tools, such as a shebang or an editor's modeline. */
export const isDirective = (row: string): boolean => DIRECTIVE.test(row);

/** How many of a block's first rows are the file's header: lines for tools and, at the top, a licence notice. */
export function headerLength(block: readonly string[], atTop: boolean): number {
  let length = block.findLastIndex(isDirective) + 1;
  if (atTop && block.some((row) => NOTICE.test(row))) {
    length = Math.max(length, block.findLastIndex((row) => NOTICE_WORDS.test(row)) + 1);
    // A rule or an empty comment that closes the notice.
    while (length < block.length && isBlank(block[length]!.replace(/[#/*=-]/g, ''))) length++;
  }
  return length;
}
