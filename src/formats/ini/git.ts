/** INI as `git config` reads it. */
import { OWN_VALUE } from '../../document/basics/nest-keys.js';
import { skip } from '../../document/tree/scan.js';
import { type KeyText, isItem } from '../../document/tree/spans.js';
import type { Dialect, Statement } from '../lines/dialect.js';
import { header, ignored, keyOf, pair } from '../lines/scan.js';
import { ENTRY_START } from './table-dialect.js';

const HEADER = /\[([A-Za-z\d-]+)(?:(\.)([A-Za-z\d.-]*))?(?:([ \t]+)("(?:[^"\\\r\n]|\\[^\r\n])*"))?\]/y;
const HEAD = /([A-Za-z][A-Za-z\d-]*)(?:[ \t]*=|(?=[ \t]*\r?\n))/y;
const SPACES = /[ \t]*/y;
const TOKEN = /[^\\"#; \t\r\n]+|[ \t]+|\\\r?\n|\\?[^]/y;
const ESCAPES: Record<string, string> = { '\\n': '\n', '\\t': '\t', '\\b': '\b', '\\"': '"', '\\\\': '\\' };

function headerAt(text: string, start: number): Statement {
  HEADER.lastIndex = start;
  const [all, section, dot, old, space, quoted] = HEADER.exec(text) ?? [];
  if (!all) return ignored(text, start, 'a section is [name] or [name "subsection"]');
  const keys = [keyOf(section!, section!.toLowerCase(), '[')];
  // The old spelling, [section.subsection], knows no letter case.
  const names = [old?.toLowerCase(), quoted?.slice(1, -1).replace(/\\([^])/g, '$1')].filter((one) => one !== undefined);
  const lead = dot ?? space;
  if (lead) keys.push(keyOf(all.slice(1 + section!.length + lead.length, -1), names.join('.'), lead));
  return header(start, keys, start + all.length);
}

function statementAt(text: string, start: number): Statement {
  if (text[start] === '[') return headerAt(text, start);
  HEAD.lastIndex = start;
  const [head, name] = HEAD.exec(text) ?? [];
  if (!head) return ignored(text, start, 'a key is letters, digits and "-", and starts with a letter');
  const [key, from] = [keyOf(name!, name!.toLowerCase()), start + head.length];
  if (head === name) return pair(start, key, from, from, 'true');
  const valueStart = skip(SPACES, text, from);
  let [value, space, end, isQuoted] = ['', '', from, false];
  for (let at = valueStart; at < text.length;) {
    const token = text.slice(at, (at = skip(TOKEN, text, at)));
    if (/^[\r\n]/.test(token) || (!isQuoted && /^[#;]/.test(token))) break;
    if (!isQuoted && /^[ \t]/.test(token)) {
      if (value) space += token;
      continue;
    }
    const isJoint = token.endsWith('\n');
    if (token[0] === '\\' && !isJoint && !ESCAPES[token]) return ignored(text, start, 'an unknown escape');
    if (token === '"') isQuoted = !isQuoted;
    value += space + (isJoint || token === '"' ? '' : token[0] === '\\' ? ESCAPES[token] : token);
    space = '';
    end = isJoint && at === text.length ? at - token.length + 1 : at;
  }
  if (isQuoted) return ignored(text, start, 'a quote is not closed');
  return pair(start, key, Math.min(valueStart, end), end, value);
}

const encode = (value: string): string =>
  value.replace(/[\n\t\b"\\]/g, (char) => Object.keys(ESCAPES).find((escape) => ESCAPES[escape] === char)!);

function joinKeys(keys: readonly KeyText[]): KeyText[] {
  return keys.map(({ name, lead, text }, index) => {
    if (isItem(name) || (name === OWN_VALUE && !text)) return { name, lead: '', text: '' };
    if (!index) return { name, lead: '', text: text.toLowerCase() === name ? text : name };
    const spelled = lead && headerAt(`[s${lead}${text}]`, 0).keys[1];
    if (spelled && spelled.name === name) return spelled;
    return { name, lead: ' ', text: `"${name.replace(/["\\]/g, '\\$&')}"` };
  });
}

export const GIT: Dialect = {
  name: 'git config',
  commentMarkers: ['#', ';'],
  separator: ' = ',
  indent: '\t',
  repeats: 'list',
  headerNames: 2,
  looseKeys: 'useless',
  continuation: 'backslash',
  entryStart: ENTRY_START,
  statementAt,
  joinKeys,
  foldKey: (name, depth, isSection) => (depth === 1 && isSection ? name : name.toLowerCase()),
  spellings(value, { old }) {
    const [plain, quoted] = [encode(value), `"${encode(value)}"`];
    return /^"[^]*"$/.test(old) ? [quoted] : [plain, quoted];
  },
  formOf: () => [0, { special: /\\\r?\n|\\[^]|"/g, lengthOf: (stretch) => (stretch === '"' ? 0 : undefined), encode }],
};
