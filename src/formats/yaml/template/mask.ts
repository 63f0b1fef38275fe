/**
 * Makes plain YAML of a template, and the template of that again. A statement on a line of its own becomes a comment,
 * at the depth of what it writes or encloses. Within any other tag, YAML's punctuation becomes letters of no meaning.
 * All that is put in is Unicode noncharacters, which no text has.
 */
import type { Mask } from '../../../document/tree/grammar.js';
import { leadingSpace } from '../../../document/tree/lines.js';
import { INDENT_ARGUMENT, type Tag, tagsIn } from './tags.js';

const [STATEMENT, NOTE, COLUMN] = ['\uFDD0', '\uFDD1', '\uFDD2'];
const PUNCTUATION = '{}[],:#"\'\\\n\r\t%';
const FIRST_STAND_IN = 0xfdd3;
const MASKED = /[\uFDD0-\uFDEF]/;

const hidePunctuation = (text: string): string =>
  text.replace(/[{}[\],:#"'\\\n\r\t%]/g, (char) => String.fromCharCode(FIRST_STAND_IN + PUNCTUATION.indexOf(char)));
const showPunctuation = (text: string): string =>
  text.replace(/[\uFDD3-\uFDEF]/g, (char) => PUNCTUATION[char.charCodeAt(0) - FIRST_STAND_IN]!);
const HIDDEN_LINE_END = /\uFDDD/g;

/** A hidden statement: its role, the number of its block, the depth that it was given, and its line. */
const HIDDEN_STATEMENT = /^( *)#\uFDD0(\w+) (\d+) (\d+)\uFDD1([^\r\n]*)/gm;

/** Where a line's first key starts. */
const columnOf = (line: string): number => /^(?: |-(?= ))*/.exec(line)![0].length;

interface Line {
  /** With the punctuation of its tags hidden. */
  text: string;
  tags: Tag[];
  /** Set for a statement. */
  role?: Tag['role'];
  block: number;
  depth: number | undefined;
}

function linesWithTags(text: string): Line[] {
  const lines: Line[] = [{ text: '', tags: [], block: 0, depth: undefined }];
  const addText = (part: string): void =>
    part.split('\n').forEach((piece, at) => {
      if (at) lines.push({ text: piece, tags: [], block: 0, depth: undefined });
      else lines.at(-1)!.text += piece;
    });
  let end = 0;
  for (const tag of tagsIn(text)) {
    addText(text.slice(end, tag.start));
    lines.at(-1)!.text += hidePunctuation(tag.text);
    lines.at(-1)!.tags.push(tag);
    end = tag.end;
  }
  addText(text.slice(end));
  return lines;
}

/** What a line has besides its tags. */
const besidesTags = ({ text, tags }: Line): string =>
  tags.reduce((rest, tag) => rest.replace(hidePunctuation(tag.text), ''), text);

/** Gives each statement its role and its block, and each line that has content, or writes some, its depth. */
function classify(lines: readonly Line[]): void {
  const open: { members: Line[]; start: number; isInLines: boolean }[] = [];
  let blocks = 0;
  lines.forEach((line, index) => {
    const { text, tags } = line;
    const isStatement = tags.length > 0 && /^\s*$|^\s+#/.test(besidesTags(line)) && !/^\s*#/.test(text);
    const output = tags.find(({ role }) => role === 'output');
    if (isStatement)
      line.role = output ? 'output' : tags.every(({ role }) => role === 'comment') ? 'comment' : 'silent';
    if (!isStatement) line.depth = /^\s*(?:#|$)/.test(text) ? undefined : leadingSpace(text).length;
    else if (output) {
      const argument =
        output.text[1] === '{' && !/indent\(/.test(output.text) && output.text.match(INDENT_ARGUMENT)?.at(-1);
      line.depth = argument ? Number(argument) : leadingSpace(text).length;
    }
    const isAlone = isStatement && tags.filter(({ role }) => role !== 'silent' && role !== 'comment').length === 1;
    for (const { role } of tags) {
      if (role === 'opener') open.push({ members: [], start: index, isInLines: true });
      const block = role === 'closer' ? open.pop() : role === 'opener' || role === 'else' ? open.at(-1) : undefined;
      if (!block) continue;
      block.isInLines &&= isAlone;
      if (isAlone) block.members.push(Object.assign(line, { role }));
      if (role !== 'closer') continue;
      const depth = lines
        .slice(block.start, index)
        .reduce((least, one) => Math.min(least, one.depth ?? least), Infinity);
      const number = block.isInLines ? ++blocks : 0;
      for (const member of block.members)
        Object.assign(member, { block: number, depth: depth < Infinity ? depth : undefined });
    }
  });
}

function hide(text: string): string {
  if (MASKED.test(text) || !/\{[{%#]/.test(text)) return text;
  const lines = linesWithTags(text);
  classify(lines);
  let next: Line | undefined;
  return lines
    .toReversed()
    .map((line) => {
      const depth = line.depth ?? next?.depth ?? 0;
      const hidden = line.role
        ? `${' '.repeat(depth)}#${STATEMENT}${line.role} ${line.block} ${depth}${NOTE}${hidePunctuation(line.text.replace(/\r$/, ''))}${line.text.endsWith('\r') ? '\r' : ''}`
        : hideWithin(line, next);
      if (line.depth !== undefined && (!line.role || line.role === 'output')) next = line;
      return hidden;
    })
    .reverse()
    .join('\n');
}

/** `below` is the next line that has content. */
function hideWithin(line: Line, below: Line | undefined): string {
  if (!line.tags.length) return line.text;
  const column = columnOf(line.text);
  const text = line.text.replace(/\uFDD3[\uFDD3\uFDE0].*?[\uFDD4\uFDE0]\uFDD4/g, (tag) =>
    tag.replace(INDENT_ARGUMENT, (number) => number + COLUMN + column + COLUMN),
  );
  // The tags after a key write its first entries, and the lines below are the others.
  const hasBlock =
    !!below &&
    !below.role &&
    /^\s*(?:- |[^\s#][^#]*:(?:\s|$))/.test(below.text) &&
    below.depth! + Number(/^\s*- /.test(below.text)) > column;
  return hasBlock && /^[^#]*:\s+$/.test(besidesTags(line)) ? text.replace(/:\s+(?=\uFDD3(?!.*:))/, `$&#${NOTE}`) : text;
}

/** A statement that is now `shift` columns deeper. What it writes has to follow, and its own line only where that is not in the output. */
function shiftedStatement(line: string, role: string, shift: number): string {
  if (!shift) return line;
  const [indent, text] = [leadingSpace(line).length, line.trimStart()];
  const hasArgument = role === 'output' && text.search(INDENT_ARGUMENT) >= 0;
  const isInOutput = hasArgument
    ? !/^\{[{%]-|\bnindent\b|indent\(/.test(text)
    : role !== 'output' && !indent && !/^\{[{%]-/.test(text);
  const margin = ' '.repeat(isInOutput ? indent : Math.max(0, indent + shift));
  return margin + text.replace(INDENT_ARGUMENT, (number) => String(Math.max(0, Number(number) + shift)));
}

function reveal(text: string): string {
  if (!MASKED.test(text)) return text;
  return showPunctuation(
    text
      .replace(HIDDEN_STATEMENT, (_, indent: string, role: string, __, depth: string, line: string) =>
        shiftedStatement(showPunctuation(line), role, indent.length - Number(depth)),
      )
      .replace(/^.*\uFDD2.*/gm, (line) =>
        line.replace(/(\d+)\uFDD2(\d+)\uFDD2/g, (_, number: string, column: string) =>
          String(Math.max(0, Number(number) + columnOf(line) - Number(column))),
        ),
      )
      .replaceAll(`#${NOTE}`, ''),
  );
}

/** A key, a value or a comment as the template had it. */
export const revealText = (text: string): string =>
  MASKED.test(text)
    ? showPunctuation(text.replace(/#\uFDD0[^\uFDD1]*\uFDD1(?: |\uFDDF)*|\uFDD2\d+\uFDD2|#\uFDD1/g, ''))
    : text;

/** A new key or value, with its tags hidden as the file's are. */
export function hideText(text: string, column: number): string {
  return linesWithTags(text)
    .map((line) =>
      line.text.replace(INDENT_ARGUMENT, (number) => (line.tags.length ? number + COLUMN + column + COLUMN : number)),
    )
    .join('\n');
}

export const hasTags = (hidden: string): boolean => hidden.includes('\uFDD3');

/** The role and the block of a comment that is a hidden statement, and whether it has been moved to another depth. */
export function statementIn(
  row: string,
): { role: Tag['role']; block: number; isShifted: boolean; text: string } | undefined {
  const [, indent, role, block, depth, line] = new RegExp(HIDDEN_STATEMENT.source).exec(row) ?? [];
  return role
    ? {
        role: role as Tag['role'],
        block: Number(block),
        isShifted: indent!.length !== Number(depth),
        text: showPunctuation(line!).trim(),
      }
    : undefined;
}

export const TEMPLATE_MASK: Mask = {
  hide,
  reveal,
  revealText,
  isMasked: (text) => MASKED.test(text),
  lineOf: (hidden, line) =>
    line +
    (hidden
      .split('\n', line - 1)
      .join('')
      .match(HIDDEN_LINE_END)?.length ?? 0),
  statementOf(row) {
    const statement = row.includes(STATEMENT) ? statementIn(row) : undefined;
    if (!statement || statement.role === 'comment') return undefined;
    const { role, block } = statement;
    return block && role !== 'else' ? { opens: role === 'opener', pair: `block ${block}` } : {};
  },
};
