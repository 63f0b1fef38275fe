/** Comments on their way from one marker to another, and entries that can only arrive as comments. */
import type { Path } from '../basics/types.js';
import { fingerprint } from '../basics/values.js';
import { commentLines, commentText } from '../blocks/words.js';
import { describePath } from '../paths/path.js';
import { leadingSpace } from '../tree/lines.js';
import type { Entry } from '../tree/nodes.js';
import { printEntry } from '../tree/print.js';
import { type Note, type Part, hasLine, isPeer, tagOf, withPaths } from './part.js';

export function notesOf(comment: string): Note[] {
  const text = comment.trim();
  if (text.startsWith('/*')) return commentLines(commentText(text)).map((line) => `# ${line}`.trimEnd());
  const marked = text.replace(/^(?:\/(\/+)|(#+|;+|!))/, (_, slashes?: string, run?: string) =>
    '#'.repeat((slashes ?? run)!.length),
  );
  return [commentLines(marked).join(' ')];
}

/** A doubled marker stays doubled, and a rule of markers stays a rule. */
export const spellNote = (note: Note, marker: string): string =>
  note.replace(/^#+/, (run) => marker[0]!.repeat(Math.max(run.length, marker.length)));

/** An entry as it was written, without the comments around it. */
function sourceLines(entry: Entry): string[] {
  const text = printEntry({ ...entry, indent: '', comma: '', after: '', below: '' });
  const { length } = leadingSpace(entry.indent);
  return commentLines(text.trimEnd()).map((line) => line.slice(Math.min(length, leadingSpace(line).length)));
}

/** The comments of a part and of all inside it, and each value as one more. `path` leads to it from where they will be. */
function asNotes(part: Part, path: Path, commentPad = part.commentPad ?? ' '): Note[] {
  const { entry, children, kind, value, above, remark, below } = part;
  const own = (): string[] => {
    if (entry && path.length === 1 && entry.keys.length === 1) return sourceLines(entry);
    const text = kind === 'scalar' ? part.text || fingerprint(value) : kind === 'map' ? '{}' : '[]';
    const tag = tagOf(part) ? `${tagOf(part)!.text} ` : '';
    return commentLines(`${describePath(path)}: ${tag}${text}`);
  };
  const lines = hasLine(part) && !children.length ? own() : [];
  return [
    ...above,
    ...(remark ? [remark.note] : []),
    ...lines.map((line) => (/^\s*#/.test(line) ? line.trim() : `#${commentPad}${line}`.trimEnd())),
    ...withPaths(part, path).flatMap(([child, at]) => asNotes(child, at)),
    ...below,
  ];
}

/** Leaves of a part only comments: its own, and what it said, under the last `depth` names of its path. */
export function turnIntoNotes(part: Part, path: Path, depth = 1): void {
  const above = asNotes(part, path.slice(-depth));
  Object.assign(part, { kind: 'notes', above, below: [], remark: undefined, children: [] });
}

/** The comments inside a map or list, with its commented-out settings. */
export function notesWithin(part: Part): Note[] {
  return withPaths(part, []).flatMap(([child, path]) => {
    if (hasLine(child) && !isPeer(child, part)) return asNotes(child, path).filter(Boolean);
    return [...child.above, child.remark?.note ?? '', ...notesWithin(child), ...child.below].filter(Boolean);
  });
}

const SCHEMA = /^#(?::schema\s+|\s*yaml-language-server:\s*\$schema=)(\S+)$/;
const MODE = /((?:\bvim?:.*\b(?:ft|filetype|syntax)=)|-\*-\s*(?:.*\bmode:\s*)?)(\w+)/;

/** A line that tells editors the file's schema or format, as they expect it in the new one. */
export function forEditors(note: Note, from: string, to: string, schemaComment: string | undefined): Note {
  const schema = SCHEMA.exec(note)?.[1];
  if (schema) return schemaComment ? schemaComment + schema : note;
  if (note.length > 200) return note;
  return note.replace(MODE, (all, lead: string, mode: string) =>
    mode.toLowerCase().startsWith(from.toLowerCase()) ? lead + to.toLowerCase() : all,
  );
}
