/** The substitutions in a tree's text. */
import type { Mark } from '../../document/basics/marks.js';
import type { Entry } from '../../document/tree/nodes.js';
import { printCollection } from '../../document/tree/print.js';
import type { SubstitutionNode } from './nodes.js';
import { setValueText } from './outline.js';
import { parseValueSyntax } from './parser.js';
import { STRING } from './spell.js';

export interface Substitution {
  text: string;
  path: string[];
  optional: boolean;
}

const TOKEN = new RegExp(String.raw`${STRING}|(?:#|//)[^\r\n]*|\$\{(?:${STRING}|[^}"\n])*\}`, 'g');

function substitutionOf(text: string): Substitution {
  const { path, optional } = parseValueSyntax(text).root as SubstitutionNode;
  return { text, path: path.map(({ name }) => name), optional };
}

export const substitutionsIn = (text: string): Substitution[] =>
  text.includes('${') ? (text.match(TOKEN) ?? []).filter((token) => token[0] === '$').map(substitutionOf) : [];

/** The substitutions that `text` is made of, if it has nothing else. */
export function onlySubstitutions(text: string): Substitution[] | undefined {
  const rest = text.replace(TOKEN, (token) => (token[0] === '$' ? '' : token));
  return text.startsWith('${') && !rest.trim() ? substitutionsIn(text) : undefined;
}

/** The text that a substitution is to have. `isJoined` says that it is a part of a concatenation. */
export type Rewrite = (substitution: Substitution, isJoined: boolean) => string;

function isJoined(text: string, start: number, end: number): boolean {
  const before = text.slice(text.lastIndexOf('\n', start) + 1, start).trimEnd();
  return /[^=:[,]$/.test(before) || !/^[ \t]*(?:[,\]}#\r\n]|\/\/|$)/.test(text.slice(end, end + 200));
}

function rewriteText(text: string, rewrite: Rewrite): string {
  if (!text.includes('${')) return text;
  return text.replace(TOKEN, (token: string, index: number) =>
    token[0] === '$' ? rewrite(substitutionOf(token), isJoined(text, index, index + token.length)) : token,
  );
}

/** Rewrites every substitution within `entry`, opening nothing. The nodes inside it are then out of date. */
export function rewriteEntry(entry: Entry, rewrite: Rewrite): void {
  const { children } = entry;
  for (const child of children?.entries ?? []) rewriteEntry(child, rewrite);
  entry.body = rewriteText(entry.body, rewrite);
  const [old, props] = [children?.close ?? entry.value, rewriteText(entry.props, rewrite)];
  const rest = rewriteText(old, rewrite);
  if (props === entry.props && rest === old) return;
  setValueText(entry, props + (children ? printCollection({ ...children, close: rest }) : rest));
}

const INCLUDE = String.raw`include(?<=(?:^|[{,])[ \t]*include)\s+(?:[a-z]+\(\s*){0,2}"[^"\n]*"(?:\s*\)){0,2}`;
const MARK = new RegExp(`${INCLUDE}|${TOKEN.source}`, 'gm');

export const substitutionMark = (text: string): Mark => ({ kind: 'substitution', text });

/** The substitutions and includes of a text. */
export function marksIn(text: string): Mark[] {
  if (!text.includes('${') && !text.includes('include')) return [];
  return (text.match(MARK) ?? []).flatMap((token): Mark | [] => {
    if (token[0] === '$') return substitutionMark(token);
    return token[0] === 'i' ? { kind: 'include', text: token.replace(/\s+/g, ' ').slice('include '.length) } : [];
  });
}
