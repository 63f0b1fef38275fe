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

function amendInline({ value }: Entry, old: string, next: string): string | undefined {
  const quote = quoteOf(value);
  const special = { '': BREAK, "'": `''|${BREAK}`, '"': `${ESCAPE}|${CONTINUATION}|${BREAK}` }[quote];
  const encode = (text: string): string => (quote ? quoted(text, quote).slice(1, -1) : text);
  const inner = splice(value.slice(quote.length, value.length - quote.length), old, next, {
    special: new RegExp(special, 'g'),
    encode,
  });
  // Words that are left alone on a line may be a number or a switch to some readers.
  return inner === undefined || (!quote && !isPlainString(next, false)) ? undefined : quote + inner + quote;
}

/** A literal block has nothing to keep: written anew, it is the same. */
function amendBlock({ value, body, parent }: Entry, old: string, next: string): string | undefined {
  if (value[0] !== '>' || UNPRINTABLE.test(next)) return undefined;
  const lineStart = parent.file.eol + /^ *(?=\S)/m.exec(body)?.[0];
  const encode = (text: string): string =>
    text.replace(/\n+/g, (ends) => parent.file.eol.repeat(ends.length) + lineStart);
  const content = body.trimEnd();
  const [oldText, nextText] = [old.trimEnd(), next.trimEnd()];
  const amended = splice(`\n${content}`, oldText, nextText, { special: new RegExp(BREAK, 'g'), encode });
  return amended && amended.slice(1) + body.slice(content.length);
}
