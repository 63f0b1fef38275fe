/** .properties files, as `java.util.Properties` reads them. */
import { skip } from '../../document/tree/scan.js';
import type { Dialect, Precedent, Reference, Statement } from '../lines/dialect.js';
import { endsInBackslash, ignored, keyOf, lineEnd, nextLine, pair } from '../lines/scan.js';

const JOINT = String.raw`\\\r?\n[ \t\f]*`;
const SPECIAL = new RegExp(String.raw`${JOINT}|\\u[\da-fA-F]{4}|\\[^]`, 'g');
const JOINTS = new RegExp(String.raw`${JOINT}|(\\[^])`, 'g');
const KEY = new RegExp(String.raw`(?:[^=: \t\f\\\r\n]+|${JOINT}|\\[^\r\n])*`, 'y');
const GAP = String.raw`(?:[ \t\f]|\\\r?\n)*`;
const SEPARATOR = new RegExp(String.raw`(?:${GAP}[=:])?[ \t\f]*`, 'y');
const LONE_BACKSLASH = /\\\r?\n[ \t\f]*(?:[#!\r\n\\]|$)/y;
const ESCAPES: Record<string, string> = { t: '\t', n: '\n', r: '\r', f: '\f' };

/** Nothing if a `\u` is malformed. */
function decode(text: string): string | undefined {
  if (!text.includes('\\')) return text;
  let isMalformed = false;
  const value = text.replace(JOINTS, '$1').replace(/\\(u[\da-fA-F]{4}|[^]|$)/g, (_, escape: string) => {
    isMalformed ||= escape === 'u';
    return escape.length > 1 ? String.fromCharCode(parseInt(escape.slice(1), 16)) : (ESCAPES[escape] ?? escape);
  });
  return isMalformed ? undefined : value;
}

function statementAt(text: string, start: number): Statement {
  const joinsNothing = skip(LONE_BACKSLASH, text, start) > start;
  if (joinsNothing) return ignored(text, start, 'a backslash alone on its line, which Java versions read differently');
  let end = lineEnd(text, start);
  while (endsInBackslash(text, end) && nextLine(text, end) < text.length) end = lineEnd(text, nextLine(text, end));
  const keyEnd = Math.min(skip(KEY, text, start), end);
  const valueStart = Math.min(skip(SEPARATOR, text, keyEnd), end);
  const key = text.slice(start, keyEnd);
  const [name, value] = [decode(key), decode(text.slice(valueStart, end))];
  if (name === undefined || value === undefined) return ignored(text, start, String.raw`a \u without four hex digits`);
  return pair(start, keyOf(key, name), valueStart, end, value);
}

const DASHES = /^[#!]---[ \t\f]*$/;

/**
 * Spring Boot starts a document at `#---`, unless that is indented, or is right below a comment with the same marker,
 * or a comment comes before the next key.
 */
function dividesAt(text: string, start: number, above: string | undefined): boolean {
  const lineAt = (at: number): string => text.slice(at, lineEnd(text, at));
  const mayDivide = (line: string, comment = ''): boolean => DASHES.test(line) && comment[0] !== line[0];
  if ((start && text[start - 1] !== '\n') || !mayDivide(lineAt(start), above)) return false;
  let [comment, hasComments] = ['', false];
  for (let at = nextLine(text, start); at < text.length; at = nextLine(text, at)) {
    if (mayDivide(lineAt(at), comment)) break;
    comment = lineAt(at).trimStart();
    if (/^[^#!]/.test(comment)) return !hasComments;
    hasComments ||= !!comment;
  }
  return true;
}

/**
 * The letter case of `\u` escapes, or nothing for a file that has characters past ASCII as they are. Spring Boot and
 * `Properties.load` read ISO-8859-1 and resource bundles are UTF-8, so only escapes suit a file that does not show which.
 */
function escapeCase(text: string): 'upper' | 'lower' | undefined {
  const escapes = text.match(/(?<!\\)\\u(?!00[0-7])[\da-fA-F]{4}/g);
  if (escapes) return escapes.some((escape) => /[A-F]/.test(escape)) ? 'upper' : 'lower';
  return /^[ \t\f]*(?![\s#!])[^\n]*[\x80-\uffff]/m.test(text) ? undefined : 'lower';
}

function encode(value: string, precedent: Pick<Precedent, 'inFile'>): string {
  const style = precedent.inFile(escapeCase);
  return value.replace(style ? /[^ -[\]-~]/g : /[\\\p{Cc}\p{Cs}\u2028\u2029\ufeff]/gu, (char) => {
    const short = char === '\\' ? char : Object.keys(ESCAPES).find((letter) => ESCAPES[letter] === char);
    const hex = char.charCodeAt(0).toString(16).padStart(4, '0');
    return `\\${short ?? `u${style === 'upper' ? hex.toUpperCase() : hex}`}`;
  });
}

/** Java's own `store` escapes colons and equals signs in values too. */
const encodeLike = (value: string, precedent: Precedent): string =>
  encode(value, precedent).replace(/[:=]/g, (char) => (precedent.old.includes(`\\${char}`) ? `\\${char}` : char));

function references(text: string): Reference[] {
  if (!text.includes('${')) return [];
  return [...text.matchAll(/\$\{([^\s${}:\\=]{1,500})(?=[}:]|\\:)/g)].map(({ 1: name, index }) => ({
    name: name!,
    start: index + 2,
  }));
}

export const PROPERTIES: Dialect = {
  name: '.properties',
  commentMarkers: ['#', '!'],
  separator: '=',
  wholeLineComments: true,
  space: /[ \t\f\r\n]*/y,
  repeats: 'override',
  dottedKeys: true,
  indexedKeys: true,
  continuation: 'backslash',
  entryStart: /^\w[\w.$/[\]-]*[ \t]*(?:=|:(?!\/\/))[ \t]*/,
  statementAt,
  dividesAt,
  references,
  // After a separator that is only space, a first `=` or `:` would be taken for one.
  spellings: (value, precedent) => [encodeLike(value, precedent).replace(/^[ =:]/, '\\$&')],
  formOf: (_text, next, precedent) =>
    /^[=:]/.test(next) ? undefined : [0, { special: SPECIAL, encode: (part) => encodeLike(part, precedent) }],
  spellKey: (name, precedent) => encode(name, precedent).replace(/^[#!]|[ =:]/g, '\\$&'),
};
