/** The notes of a release in Markdown. */
import { entriesOf, fingerprint, isList, isMap, without } from '../../../document/basics/values.js';
import { printed } from '../../../document/paths/compare.js';
import { describePath } from '../../../document/paths/path.js';
import type { Note } from './notes.js';

const HEADINGS: Record<Note['kind'], string> = {
  format: 'File format',
  renamed: 'Renamed',
  removed: 'Removed',
  new: 'New',
  changed: 'Changed defaults',
};

/** On one line, as YAML or JSON would have it in brackets. */
export function inline(value: unknown): string {
  if (!isList(value) && !isMap(value)) return typeof value === 'string' ? JSON.stringify(value) : printed(value);
  const parts = entriesOf(value).map(
    ([key, child]) => (isList(value) ? '' : `${describePath([key])}: `) + inline(child),
  );
  return isList(value) ? `[${parts.join(', ')}]` : parts.length ? `{ ${parts.join(', ')} }` : '{}';
}

function code(text: string): string {
  const fence = '`'.repeat(Math.max(0, ...(text.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  return fence.length > 1 ? `${fence} ${text} ${fence}` : `\`${text}\``;
}

const LONGEST_VALUE = 80;

const shown = (value: unknown): string | false =>
  value !== undefined && inline(value).length <= LONGEST_VALUE && code(inline(value));

function lineOf({ kind, path, to, old, value, example, explanation }: Note): string {
  if (kind === 'format') return `${path ? code(path) : 'The file'} is now ${String(value)} (was ${String(old)})`;
  if (kind === 'renamed') return `${code(path)} is now ${code(to!)}`;
  if (kind === 'changed') return `${code(path)} ${describeChange(old, value)}`;
  const aside = shown(value) ? ` (default ${shown(value)})` : shown(example) ? ` (such as ${shown(example)})` : '';
  return code(path) + aside + (explanation ? `: ${onOneLine(explanation)}` : '');
}

function describeChange(old: unknown, value: unknown): string {
  if (shown(value)) return `is now ${shown(value)}${shown(old) ? ` (was ${shown(old)})` : ''}`;
  if (!isList(old) || !isList(value)) return 'has another default';
  // Of a long list, only what it gains and loses is told.
  const describe = (verb: string, items: unknown[], others: unknown[]): string[] => {
    const prints = new Set(without(items.map(fingerprint), others.map(fingerprint)));
    const only = items.filter((item) => prints.has(fingerprint(item)));
    const names = shown(only) ? only.map(shown).join(', ') : `${only.length} item${only.length > 1 ? 's' : ''}`;
    return only.length ? [`${verb} ${names}`] : [];
  };
  return [...describe('gains', value, old), ...describe('loses', old, value)].join(' and ') || 'has another order';
}

/** A line that ends in none of these words, above one that starts with a capital, is a sentence without its full stop. */
const UNFINISHED = /\b(?:an?|the|of|to|for|in|on|at|by|with|from|and|or|if|is|are|as|that|uses?|when|than)$/i;

function onOneLine(comment: string): string {
  return (
    comment
      .replace(
        /^(.*[a-z\d])[ \t]*\n(?=\s*[A-Z][a-z])/gm,
        (_, line: string) => `${line}${UNFINISHED.test(line) || /:\/\/\S*$/.test(line) ? '' : '.'} `,
      )
      .replace(/\s+/g, ' ')
      // Outside of code, Markdown would take `<name>` for a tag, and hide it.
      .replace(/`[^`]*`|</g, (found) => (found === '<' ? '&lt;' : found))
  );
}

export function notesAsMarkdown(title: string, notes: readonly Note[]): string {
  const sections = Object.entries(HEADINGS).flatMap(([kind, heading]) => {
    const lines = new Set(notes.filter((note) => note.kind === kind).map((note) => `- ${lineOf(note)}\n`));
    return lines.size ? `### ${heading}\n\n${[...lines].join('')}` : [];
  });
  return [`## ${title}\n`, ...(sections.length ? sections : ['No setting has changed.\n'])].join('\n');
}
