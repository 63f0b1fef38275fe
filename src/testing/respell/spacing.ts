/** Respellings that change only white space. */
import { frameOf } from '../../document/basics/frame.js';
import type { ConfigDocument } from '../../document/basics/types.js';
import { editorOf } from '../../document/document.js';

export function withOtherLineEnds(doc: ConfigDocument): string {
  const text = doc.toString();
  return text.includes('\r\n') ? text.replaceAll('\r\n', '\n') : text.replaceAll('\n', '\r\n');
}

/** Replaces each match of `pattern` that is outside strings and comments. */
function replaceBetweenTokens(doc: ConfigDocument, pattern: string, replace: (match: string) => string): string {
  const { syntax, source } = editorOf(doc).file;
  const frame = frameOf(source);
  const tokens = new RegExp(`(${pattern})|${syntax.file.commentPattern}|${syntax.file.grammar.stringPattern}`, 'g');
  return frame.restore(frame.lines.replace(tokens, (token, match?: string) => (match ? replace(match) : token)));
}

/** For formats in which indentation means nothing. No line keeps its own, and nesting still shows. */
export function reindented(doc: ConfigDocument): string {
  const deeper = (start: string): string => start.replace(/[ \t]*$/, (indent) => `\t${indent.replaceAll('  ', '\t')}`);
  const text = replaceBetweenTokens(doc, String.raw`\n[ \t]*(?=\S)`, deeper);
  return text.replace(/^\uFEFF?(?!\uFEFF)[ \t]*(?=\S)/, deeper);
}

/** JSON as a program writes it. Only the line ends that close a comment, and the last, remain. */
export function onOneLine(doc: ConfigDocument): string {
  const { lineCommentPattern } = editorOf(doc).file.syntax.file;
  const spaceOrComment = String.raw`(?:${lineCommentPattern})\r?\n|\s+(?=\S)`;
  return replaceBetweenTokens(doc, spaceOrComment, (match) => match.trimStart());
}
