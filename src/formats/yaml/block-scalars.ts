/** Literal and folded scalars: writing one, and keeping it from taking in the lines that follow. */
import { Gap } from '../../document/blocks/gap.js';
import { isBlank, leadingSpace } from '../../document/tree/lines.js';
import { type Entry, indentOf, isRoot } from '../../document/tree/nodes.js';
import { open } from '../../document/tree/path-node.js';
import { UNPRINTABLE } from './spell.js';

export const isBlockScalar = (entry: Entry): boolean => entry.layout === 'block' && entry.value !== '';

/** How much deeper than its entry the scalar's text is, if it has any. */
function offsetOf(entry: Entry): number | undefined {
  const stated = /\d/.exec(entry.value)?.[0];
  const first = /^ *(?=[^ \r\n])/m.exec(entry.body)?.[0];
  return stated ? Number(stated) : first === undefined ? undefined : first.length - indentOf(entry).length;
}

/** `text` in the style of `like`, or as a literal `step` deeper than `entry`; nothing if no block can hold it. */
export function spellBlock(
  text: string,
  entry: Entry,
  like: Entry,
  step: number,
): { header: string; body: string } | undefined {
  const old = isBlockScalar(like) ? like.value : '|';
  const content = text.replace(/(?<!\n)\n+$/, '');
  const ends = text.length - content.length;
  // Keeping final blank lines would also keep those that part the entry from the next, so it is never introduced.
  const keeps = ends > 0 && like === entry && old.includes('+');
  if (isBlank(content.slice(content.lastIndexOf('\n') + 1)) || UNPRINTABLE.test(text) || (ends > 1 && !keeps))
    return undefined;

  const offset = (isBlockScalar(like) && offsetOf(like)) || step;
  const statesOffset = /^\n*[ \t]/.test(content) || /\d/.test(old);
  if (statesOffset && offset > 9) return undefined;
  const indent = indentOf(entry) + ' '.repeat(offset);
  const lines = old.startsWith('>')
    ? fold(content.split('\n'), widthOf(like, like === entry ? 0 : NARROWEST) - offset)
    : content.split('\n');
  const { eol } = entry.parent.file;
  return {
    header: old[0]! + (statesOffset ? offset : '') + (keeps ? '+' : ends ? '' : '-'),
    body: lines.map((line) => (line && indent + line) + eol).join('') + eol.repeat(Math.max(0, ends - 1)),
  };
}

const USUAL_WIDTH = 80;

/** Another text with shorter lines was broken by its sense, and not at a margin. */
const NARROWEST = 60;

/** Text that its owner has wrapped is wrapped as wide again. */
function widthOf(like: Entry, narrowest: number): number {
  const least = /\S\r?\n *\S/.test(like.body) ? narrowest : USUAL_WIDTH;
  return like.body.split(/\r?\n/).reduce((width, line) => Math.max(width, line.length), least) - indentOf(like).length;
}

/** A line end between two lines of text is a blank line here, and a long line may break at any lone space. */
function fold(lines: readonly string[], width: number): string[] {
  const isText = (line: string | undefined): boolean => /^[^ \t]/.test(line ?? '');
  let previous = '';
  return lines.flatMap((line) => {
    const parting = isText(line) && isText(previous) ? [''] : [];
    previous = line || previous;
    if (!isText(line)) return [line];
    const rows: string[] = [];
    for (const word of line.split(/(?<=[^ \t]) (?=[^ \t])(?![^{}]{0,80}\}\})/)) {
      if (rows.length && rows.at(-1)!.length + word.length < width) rows.push(`${rows.pop()} ${word}`);
      else rows.push(word);
    }
    return [...parting, ...rows];
  });
}

/** The texts between an entry and the next one in the file. */
function* linesAfter(entry: Entry): Generator<{ text: string }> {
  for (let at = entry; !isRoot(at); at = at.parent.owner!) {
    const holder = at;
    yield {
      get text() {
        return holder.below;
      },
      set text(text) {
        holder.below = text;
      },
    };
    yield Gap.after(at);
    if (Gap.after(at).next) return;
  }
}

function lastBlockScalar(entry: Entry): Entry | undefined {
  if (entry.layout === 'inline' || entry.kind === 'scalar') return isBlockScalar(entry) ? entry : undefined;
  if (!entry.children && !/[|>][-+\d]*\s/.test(entry.body)) return undefined;
  const last = open(entry).entries.at(-1);
  return last && lastBlockScalar(last);
}

/** If `entry` ends in a block scalar, makes sure that the blank lines and comments below are no part of that. */
export function guardBlockScalar(entry: Entry): void {
  const scalar = lastBlockScalar(entry);
  if (!scalar) return;
  const indent = indentOf(scalar);
  const depth = indent.length + (offsetOf(scalar) ?? 1);
  const keeps = scalar.value.includes('+');
  const endsIt = (row: string): boolean => !isBlank(row) && /^ */.exec(row)![0].length < depth && !/^ *\t/.test(row);
  for (const lines of linesAfter(scalar)) {
    const rows = lines.text.match(/[^\n]*\n/g) ?? [];
    const comment = rows.findIndex((row) => !isBlank(row));
    const guarded = rows.map((row, index) => {
      if (comment >= 0 && index >= comment) return index > comment || endsIt(row) ? row : indent + row.trimStart();
      return keeps ? '' : leadingSpace(row).length > depth || row.includes('\t') ? row.replace(/^[ \t]+/, '') : row;
    });
    lines.text = guarded.join('');
    if (comment >= 0) return;
  }
}
