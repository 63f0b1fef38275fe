/** YAML with the statements of a Go or Jinja template between its lines. */
import { linesOf } from '../../../document/basics/diff.js';
import { EmendError, errorAt, offsetAt } from '../../../document/basics/errors.js';
import { replacements } from '../../../document/basics/sequence.js';
import { claimBelow } from '../../../document/blocks/ownership.js';
import type { Syntax } from '../../../document/edits/syntax.js';
import { leadingSpace } from '../../../document/tree/lines.js';
import { type Collection, type Entry, type Key, indentOf } from '../../../document/tree/nodes.js';
import { SourceFile } from '../../../document/tree/source-file.js';
import type { KeyText } from '../../../document/tree/spans.js';
import { isBlockScalar } from '../block-scalars.js';
import type { YamlOptions } from '../dialect.js';
import { setInline } from '../shape.js';
import { YamlSpelling } from '../spelling.js';
import { Branches } from './branches.js';
import { TEMPLATE_MASK, hasTags, hideText, revealText, statementIn } from './mask.js';
import { tagsIn } from './tags.js';

class TemplateSpelling extends YamlSpelling {
  override acceptScalar(value: unknown): unknown {
    const isStray = typeof value === 'string' && (TEMPLATE_MASK.isMasked(value) || /\{\{|\{%/.test(hideText(value, 0)));
    if (isStray) throw this.unsupported('a text with an unclosed tag into a template');
    return super.acceptScalar(value);
  }

  override spellKey(name: string, host: Collection, like?: Pick<KeyText, 'name' | 'text'>): string {
    return super.spellKey(hideText(name, 0), host, like);
  }

  override writeScalar(entry: Entry, value: unknown, like = entry): void {
    super.writeScalar(entry, typeof value === 'string' ? hideText(value, indentOf(entry).length) : value, like);
  }

  /** `{}` could not stand above a statement that writes entries. */
  override writeEmpty(entry: Entry, kind: 'map' | 'list'): void {
    const isWritten = entry.layout === 'block' && !!entry.children && hasOutput(entry.children.tail);
    if (!isWritten) return super.writeEmpty(entry, kind);
    setInline(entry, '');
    entry.kind = 'scalar';
  }

  /** A text with tags is changed where it differs, as any other is, but in its hidden form. */
  override amendString(entry: Entry, old: string, next: string): boolean {
    if (!hasTags(entry.value + entry.body)) return !tagsIn(next).length && super.amendString(entry, old, next);
    if (!isBlockScalar(entry) || !entry.value.startsWith('|')) return false;
    const [rows, oldRows, nextRows] = [linesOf(entry.body), linesOf(old), linesOf(next)];
    const indent = leadingSpace(rows.find((row) => row.trim()) ?? '');
    if (rows.length !== oldRows.length || old.endsWith('\n') !== next.endsWith('\n') || /^\s/.test(next)) return false;
    for (const { aStart, aEnd, bStart, bEnd } of replacements(oldRows, nextRows).reverse()) {
      const written = nextRows.slice(bStart, bEnd).map((row) => row.replace(/\n$/, ''));
      rows.splice(
        aStart,
        aEnd - aStart,
        ...written.map(
          (row) => (row && indent + hideText(row, indent.length + leadingSpace(row).length)) + this.file.eol,
        ),
      );
    }
    entry.body = rows.join('');
    return true;
  }
}

/** `plain` makes the syntax of the masked text. */
export function templateSyntax(text: string, options: YamlOptions, plain: (text: string) => Syntax): Syntax {
  const reserved = text.search(/[\uFDD0-\uFDEF]/);
  if (reserved >= 0)
    throw errorAt('PARSE_ERROR', 'Invalid template: a Unicode noncharacter', text, reserved, options.file);
  const hidden = TEMPLATE_MASK.hide(text);
  const base = plain(hidden);
  const { grammar } = base.file;
  const branches = new Branches(() => base.links);
  const file = new SourceFile(hidden, options, {
    ...grammar,
    mask: TEMPLATE_MASK,
    read(source) {
      try {
        return grammar.read(source);
      } catch (error) {
        if (!(error instanceof EmendError) || !error.line) throw error;
        const shown = TEMPLATE_MASK.reveal(source);
        const line = TEMPLATE_MASK.lineOf(source, error.line);
        const followsElse = statementIn(linesOf(source)[error.line - 2] ?? '')?.role === 'else';
        const hint = followsElse
          ? '. All branches are read together, so each needs the key of a value that it gives'
          : '';
        throw errorAt(error.code, revealText(error.reason) + hint, shown, offsetAt(shown, line, 1), error.file);
      }
    },
    // Two branches that give one key are a repeated key, whose maps and lists add up.
    joinedLists: { extendsEarlier: (key: Key) => key.entry.kind !== 'scalar', itemKeys: () => undefined },
    isSwitchedOff: (entry: Entry) => branches.switchedOff.has(entry),
    isPlaceholder: (entry: Entry) =>
      entry.kind === 'scalar' ? hasTags(entry.value + entry.body) || (!entry.value && writesBelow(entry)) : false,
  });
  return { file, spelling: new TemplateSpelling(file), nesting: base.nesting, links: branches };
}

const hasOutput = (lines: string): boolean => linesOf(lines).some((row) => statementIn(row)?.role === 'output');

function writesBelow(entry: Entry): boolean {
  claimBelow(entry);
  return hasOutput(entry.below);
}
