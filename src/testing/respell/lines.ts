/** Respellings of .env, .properties and INI. They work on entries, since the lines within a value must stay. */
import type { ConfigDocument } from '../../document/basics/types.js';
import { editorOf } from '../../document/document.js';
import { type Entry, isRoot } from '../../document/tree/nodes.js';
import { walk } from '../../document/tree/walk.js';

function withEachPair(doc: ConfigDocument, change: (entry: Entry) => void): string {
  const { file } = editorOf(doc);
  for (const entry of walk(file.root(0).entry, /\S/)) if (!isRoot(entry) && entry.layout === 'inline') change(entry);
  return file.print();
}

export const linesReindented = (doc: ConfigDocument): string =>
  withEachPair(doc, (entry) => {
    entry.indent += ' ';
    entry.before = entry.before.replace(/^(?=[ \t]*\S)/gm, ' ');
  });

export const withTightSeparators = (doc: ConfigDocument): string =>
  withEachPair(doc, (entry) => {
    if (entry.separator.includes('=')) entry.separator = '=';
  });
