/** Changes a string only where it differs, so that its folds and escapes stay. */
import { valueAt } from '../../document/basics/values.js';
import { CONTINUATION, ESCAPE, readsAs, splice } from '../../document/edits/splice.js';
import { reindent } from '../../document/tree/lines.js';
import { type Entry, indentOf, isRoot } from '../../document/tree/nodes.js';
import { isBlockScalar } from './block-scalars.js';
import { aliasOf } from './props.js';
import { UNPRINTABLE, isPlainString, quoteOf, quoted } from './spell.js';

const BREAK = String.raw`(?<![ \t])[ \t]*\r?\n\s*`;

export function amendString(entry: Entry, old: string, next: string): boolean {
  if (entry.kind !== 'scalar' || isRoot(entry) || aliasOf(entry)) return false;
  const isBlock = isBlockScalar(entry);
  const text = isBlock ? amendBlock(entry, old, next) : amendInline(entry, old, next);
  if (text === undefined) return false;
  const [value, body] = isBlock ? [entry.value, text] : [text, ''];
  const lines = `${value}\n${body}`;
  const { file, bracketed } = entry.parent;
  const alone = reindent(lines, indentOf(entry), '', file);
  const read = (): unknown =>
    valueAt(
      file.grammar.read(bracketed ? `k: [${lines.replaceAll('\n', '\n ')}]` : `k: ${alone}`),
      bracketed ? [0, 'k', 0] : [0, 'k'],
    );
  if (!readsAs(next, read)) return false;
  Object.assign(entry, { value, body });
  return true;
}

const lineEnds = (text: string, more: number, indent: string, eol: string): string =>
  text.replace(/\n+/g, (ends) => eol.repeat(ends.length + more) + indent);

function amendInline({ value, parent }: Entry, old: string, next: string): string | undefined {
  const indent = /\n([ \t]*)\S/.exec(value)?.[1];
  // Words that are left alone on a line may be a number or a switch to some readers.
  const needsQuotes = !quoteOf(value) && !isPlainString(next.replace(/\n+/g, ' '), parent.bracketed);
  if (needsQuotes && indent === undefined) return undefined;
  const quote = needsQuotes ? "'" : quoteOf(value);
  const inner = needsQuotes ? value.replaceAll("'", "''") : value.slice(quote.length, value.length - quote.length);
  if (quote !== '"' && (UNPRINTABLE.test(next) || (indent === undefined && next.includes('\n')))) return undefined;
  const special = { '': BREAK, "'": `''|${BREAK}`, '"': `${ESCAPE}|${CONTINUATION}|${BREAK}` }[quote];
  const encode = (text: string): string =>
    quote === '"'
      ? quoted(text, quote).slice(1, -1)
      : lineEnds(quote ? text.replaceAll("'", "''") : text, 1, indent ?? '', parent.file.eol);
  const amended = splice(inner, old, next, { special: new RegExp(special, 'g'), encode });
  return amended === undefined ? undefined : quote + amended + quote;
}

function amendBlock({ value, body, parent }: Entry, old: string, next: string): string | undefined {
  if (UNPRINTABLE.test(next)) return undefined;
  const indent = /^ *(?=\S)/m.exec(body)?.[0] ?? '';
  const encode = (text: string): string => lineEnds(text, Number(value[0] === '>'), indent, parent.file.eol);
  const content = body.trimEnd();
  const [oldText, nextText] = [old.trimEnd(), next.trimEnd()];
  const amended = splice(`\n${content}`, oldText, nextText, { special: new RegExp(BREAK, 'g'), encode });
  return amended && amended.slice(1) + body.slice(content.length);
}
