import type { Collection, Entry } from './nodes.js';

/** Until it is read, a string keeps each piece that was added to it, at several times the cost of its characters. */
const PIECES_AT_ONCE = 4096;

export function printCollection({ open, after, eol, entries, tail, close }: Collection): string {
  let text = open + after + eol;
  if (entries.length < PIECES_AT_ONCE) {
    for (const entry of entries) text += entry.before + printEntry(entry);
    return text + tail + close;
  }
  for (let start = 0; start < entries.length; start += PIECES_AT_ONCE) {
    text += entries
      .slice(start, start + PIECES_AT_ONCE)
      .map((entry) => entry.before + printEntry(entry))
      .join('');
  }
  return text + tail + close;
}

export function keyText(entry: Entry): string {
  let text = '';
  for (const key of entry.keys) text += key.lead + key.text;
  return text;
}

export const valueText = (entry: Entry): string =>
  entry.children?.bracketed ? printCollection(entry.children) : entry.value;

export const bodyText = (entry: Entry): string =>
  entry.children && !entry.children.bracketed ? printCollection(entry.children) : entry.body;

/** The blank lines and comments that a block starts with. */
export function leadingComments(text: string): string {
  const content = text.search(/^[ \t]*[^\s#]/m);
  return content < 0 ? text : text.slice(0, content);
}

/** An entry, without the lines before it. */
export function printEntry(entry: Entry): string {
  const head = entry.indent + keyText(entry) + entry.separator;
  if (entry.layout === 'compact') {
    // The first child shares the dash's line, so the comments above that child go above the dash.
    const body = bodyText(entry);
    const comments = leadingComments(body);
    const first = body.slice(comments.length).replace(/^ +/, '');
    return comments.replace(/(?<=^|\n)[ \t]*#/g, `${entry.indent}#`) + head + first;
  }
  return head + entry.props + valueText(entry) + entry.comma + entry.after + entry.eol + bodyText(entry) + entry.below;
}
