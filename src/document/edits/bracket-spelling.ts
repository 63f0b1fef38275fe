/** What formats of brackets and commas spell alike. */
import type { EmendError } from '../basics/errors.js';
import { type Kind, kindOf } from '../basics/values.js';
import { bracketPadding } from '../habits/brackets.js';
import { hasTrailingCommas } from '../habits/punctuation.js';
import { unsupportedIn } from '../tree/grammar.js';
import { isBlank, reindent, reindentLines, withoutTrailingBlankLines } from '../tree/lines.js';
import { type Entry, indentOf } from '../tree/nodes.js';
import { open } from '../tree/path-node.js';
import { bodyText } from '../tree/print.js';
import type { SourceFile } from '../tree/source-file.js';

/** Turns the root of a file from lines, which by now hold only comments, into a value below them. */
export function toInlineRoot(root: Entry): void {
  if (root.layout !== 'bare') return;
  const comments = withoutTrailingBlankLines(bodyText(root));
  Object.assign(root, { layout: 'inline', body: '', children: undefined, eol: root.parent.file.eol });
  root.before += comments;
}

export abstract class BracketSpelling {
  constructor(protected readonly file: SourceFile) {}

  get trailingCommas(): boolean {
    return hasTrailingCommas(this.file) ?? false;
  }

  writeRaw(entry: Entry, text: string): void {
    entry.value = text.replace(/\r?\n/g, this.file.eol);
    entry.kind = kindOf(this.file.grammar.readValue(text));
  }

  writeCopy(entry: Entry, source: Entry): void {
    const [from, to] = [source.indent, indentOf(entry)];
    entry.kind = source.kind;
    entry.props = reindent(source.props, from, to, this.file);
    entry.value = reindent(source.value, from, to, this.file);
    entry.body = reindentLines(source.body, from, to, this.file);
  }

  /** Brackets with nothing in them close up, unless comments are left between them. */
  writeEmpty(entry: Entry, kind: Exclude<Kind, 'scalar'>): void {
    entry.kind = kind;
    if (entry.layout !== 'inline') return;
    const inside = entry.children;
    if (inside && !isBlank(inside.after + inside.tail + inside.close.slice(0, -1))) return;
    entry.children = undefined;
    entry.value = kind === 'map' ? '{}' : '[]';
  }

  makeRoom(entry: Entry, contents: unknown, _isNew: boolean, takesLines?: boolean): void {
    if (entry.layout !== 'inline') return;
    const spread = takesLines ?? this.spreads(entry, contents);
    const inside = open(entry);
    if (inside.eol || !isBlank(inside.close.slice(0, -1))) return;
    inside.eol = spread ? this.file.eol : '';
    inside.close =
      (spread ? indentOf(entry) : (bracketPadding(entry) ?? this.padding(entry.kind))) + inside.close.slice(-1);
  }

  /** Whether brackets that get `contents` should have each on a line of its own. */
  protected abstract spreads(entry: Entry, contents: unknown): boolean;

  /** The space inside brackets on one line, in a file that has none yet. */
  protected padding(kind: Kind): string {
    return kind === 'map' ? ' ' : '';
  }

  protected unsupported(what: string): EmendError {
    return unsupportedIn(this.file.grammar, what);
  }
}
