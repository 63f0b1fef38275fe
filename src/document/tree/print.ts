import type { Collection, Entry } from './nodes.js';

export function printCollection(collection: Collection): string {
  let text = collection.open + collection.after + collection.eol;
  for (const entry of collection.entries) text += entry.before + printEntry(entry);
  return text + collection.tail + collection.close;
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
