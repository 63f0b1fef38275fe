/** A commented-out entry as a small document of its own, which the usual edits can change. */
import { ifSupported } from '../basics/errors.js';
import type { Path } from '../basics/types.js';
import { entriesOf } from '../basics/values.js';
import { type Snippet, Uncommented, textOfSnippet } from '../blocks/snippets.js';
import { leadingSpace } from '../tree/lines.js';
import { isDirect } from '../tree/nodes.js';
import { open } from '../tree/path-node.js';
import { printEntry } from '../tree/print.js';
import { Editor } from './editor.js';
import type { EditedFile } from './file.js';

const KEY = 'k';

/** The lines around a snippet that make it a document, how far it is indented there, and the path of what holds it. */
function frameFor(
  { holder, setting, gap }: Snippet,
  rows: readonly string[],
): { head: string; indent: string; foot: string; base: Path } {
  const { grammar } = gap.collection.file;
  const isItem = !setting.keys.length;
  if (holder.entry.layout === 'inline' && holder.kind !== 'scalar' && gap.collection.bracketed) {
    const [open, close] = isItem ? '[]' : '{}';
    if (grammar.rootIsMap || grammar.optionalCommas)
      return { head: `${KEY} = ${open}\n`, indent: '  ', foot: `${close}\n`, base: [KEY] };
    return { head: `{"${KEY}": ${open}\n`, indent: '  ', foot: `${close}}\n`, base: [KEY] };
  }
  if (grammar.indentNests) return { head: `${KEY}:\n`, indent: '  ', foot: '', base: [KEY] };
  const needsHeader = !setting.isHeader && holder.entry.layout === 'section' && rows.length > 0;
  return { head: needsHeader ? `[${KEY}]\n` : '', indent: '', foot: '', base: needsHeader ? [KEY] : [] };
}

export class Scratch {
  private readonly original: string;

  private constructor(
    readonly snippet: Snippet,
    private readonly uncommented: Uncommented,
    readonly editor: Editor,
    /** The path here of what holds the entry. */
    readonly base: Path,
  ) {
    this.original = textOfSnippet(snippet);
  }

  /** Nothing if the lines do not parse, as an example with a placeholder may not. */
  static of(snippet: Snippet, file: EditedFile): Scratch | undefined {
    const uncommented = new Uncommented(snippet);
    const { head, indent, foot, base } = frameFor(snippet, uncommented.rows);
    const text = head + uncommented.rows.map((row) => `${row && indent + row}\n`).join('') + foot;
    const editor = ifSupported(() => new Editor(file.openAlike(text.replaceAll('\n', file.syntax.file.eol)), 0));
    return editor && entriesOf(editor.valueAt(base)).length
      ? new Scratch(snippet, uncommented, editor, base)
      : undefined;
  }

  /** The one key of the entry, or the index 0, and its value. */
  get entry(): [string | number, unknown] {
    return entriesOf(this.editor.valueAt(this.base))[0]!;
  }

  /** Its old lines and its new ones, once it has been edited. Nothing if it is no longer lines of one map or list. */
  get replacement(): [string, string] | undefined {
    const { editor, base } = this;
    editor.file.toString();
    const node = editor.nodeAt(base);
    if (!node || node.keys.length > 1 || !isDirect(node.key) || node.kind === 'scalar') return undefined;
    const { entries, tail } = open(node.entry);
    const text = entries.map((entry) => entry.before + printEntry(entry)).join('') + tail;
    const margin = leadingSpace(text).length;
    const rows = text
      .trimEnd()
      .split(/\r?\n/)
      .map((row) => row.slice(Math.min(margin, leadingSpace(row).length)));
    return [this.original, this.uncommented.commentOut(text ? rows : [])];
  }
}
