/** A `#` after white space, a bracket or a quote starts a comment, unless it is inside a scalar. */
import { skip } from '../../document/tree/scan.js';
import type { Node } from './nodes.js';

const REST_OF_LINE = /[^\r\n]*/y;

export function commentsAround(roots: readonly Node[], text: string): string[] {
  const comments: string[] = [];
  let hash = text.indexOf('#');
  const collectUpTo = (limit: number): void => {
    while (hash >= 0 && hash < limit) {
      const isComment = ' \t\r\n\uFEFF]}"\''.includes(text.charAt(hash - 1));
      const end = isComment ? skip(REST_OF_LINE, text, hash) : hash + 1;
      if (isComment) comments.push(text.slice(hash, end));
      hash = text.indexOf('#', end);
    }
  };
  const visit = (node: Node): void => {
    if (hash < 0) return;
    if (node.type !== 'scalar') return node.children.forEach(visit);
    collectUpTo(node.start);
    if (hash >= 0 && hash < node.end) hash = text.indexOf('#', node.end);
  };
  roots.forEach(visit);
  collectUpTo(text.length);
  return comments;
}
