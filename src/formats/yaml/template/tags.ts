/** The tags of a Go or Jinja template. */
import { skip } from '../../../document/tree/scan.js';

export interface Tag {
  start: number;
  end: number;
  text: string;
  /**
   * - `opener`, `else`, `closer`: the parts of a condition, a loop or another block.
   * - `output`: it writes something.
   * - `silent`: an assignment, say.
   */
  role: 'opener' | 'else' | 'closer' | 'output' | 'silent' | 'comment';
}

const GO_TAG = /\{\{-?\s*\/\*[^]*?\*\/\s*-?\}\}|\{\{(?:"(?:[^"\\\n]|\\.)*"|`[^`]*`|[^"`])*?\}\}/y;
const CLOSERS: Record<string, string> = { '{{': '}}', '{%': '%}', '{#': '#}' };

const GO_ROLES: [RegExp, Tag['role']][] = [
  [/^(?:if|range|with|define|block)\b(?!\s*(?:[|.]\s|$))/, 'opener'],
  [/^else\b/, 'else'],
  [/^end$/, 'closer'],
  [/^\/\*/, 'comment'],
  [/^(?:\$\w*(?:\s*,\s*\$\w+)?\s*:?=|fail\b|break$|continue$)/, 'silent'],
];
const JINJA_ROLES: [RegExp, Tag['role']][] = [
  [/^(?:(?:if|for|block|macro|call|filter|with|raw|autoescape)\b|set [^=]*$)/, 'opener'],
  [/^(?:else|elif)\b/, 'else'],
  [/^end/, 'closer'],
  [/^include\b/, 'output'],
  [/^/, 'silent'],
];

function roleOf(text: string): Tag['role'] {
  if (text.startsWith('{#')) return 'comment';
  const words = text.slice(2, -2).replace(/^[-+]?\s*|\s*[-+]?$/g, '');
  return (text[1] === '%' ? JINJA_ROLES : GO_ROLES).find(([pattern]) => pattern.test(words))?.[1] ?? 'output';
}

/** Also those in YAML's comments and quotes, which mean nothing to a template. */
export function tagsIn(text: string): Tag[] {
  const tags: Tag[] = [];
  // A shell script in a Go template may well have `${#list}`.
  const opening = /\{\{|\{%(?=[-+]?\s*\w)|(?<!\$)\{#(?=[-\s])/g;
  const unclosed = new Set<string>();
  for (let match; (match = opening.exec(text));) {
    const { 0: opener, index: start } = match;
    const close = unclosed.has(opener) ? -1 : text.indexOf(CLOSERS[opener]!, start + 2);
    if (close < 0) {
      unclosed.add(opener);
      continue;
    }
    const window = text.slice(start, close + 5000);
    const end = (opening.lastIndex =
      start + (opener === '{{' ? skip(GO_TAG, window, 0) : 0) > start ? start + skip(GO_TAG, window, 0) : close + 2);
    tags.push({ start, end, text: text.slice(start, end), role: roleOf(text.slice(start, end)) });
  }
  return tags;
}

/** The number in `nindent 4` or `indent(4)`, which says in what column a tag writes. */
export const INDENT_ARGUMENT = /(?<=\bn?indent[ (]\s*(?:width\s*=\s*)?)\d+/g;

/** For each line, the blocks that it is inside, the outermost first: the opening tag of each, and the `else` if it is past one. */
export function conditionsByLine(lines: readonly string[]): string[][] {
  const open: string[] = [];
  return lines.map((line) => {
    const atStart = [...open];
    for (const { role, text } of tagsIn(line)) {
      if (role === 'opener') open.push(text);
      else if (role === 'else' && open.length) open.push(open.pop()! + text);
      else if (role === 'closer') open.pop();
    }
    return atStart;
  });
}
