/** js-yaml refuses a few files that other readers take, such as one with an unusual tag. There `yaml` decides. */
import { type ParsedNode, Scalar, type YAMLError, isAlias, isPair, isScalar, isSeq, parseAllDocuments } from 'yaml';
import { EmendError } from '../../document/basics/errors.js';
import type { ParseOptions } from '../../document/basics/types.js';
import { masked } from './mask.js';
import { NO_CHILDREN, type Node, parseNodes } from './nodes.js';

/** `yaml` lets these through, although the specification does not. */
const FINAL = /directive|null byte|non-printable/;

/** `yaml` needs hundreds of times a text's size in memory. */
const LONGEST = 1 << 20;

export function parseLeniently(text: string, options: ParseOptions): Node[] {
  try {
    return parseNodes(text, options);
  } catch (error) {
    if (!(error instanceof EmendError) || error.code !== 'PARSE_ERROR' || FINAL.test(error.reason)) throw error;
    // `yaml` does not take a lone CR for a line end, or a placeholder for text.
    if (text.length > LONGEST || /\r(?!\n)/.test(text) || masked(text, 'none') !== text) throw error;
    const documents = parseAllDocuments(text, {
      schema: 'failsafe',
      uniqueKeys: false,
      merge: false,
      logLevel: 'silent',
      prettyErrors: false,
    });
    // Inside braces, `yaml` wants a space even before a comment that starts its line.
    const isReal = ({ code, pos: [at] }: YAMLError): boolean =>
      code !== 'MISSING_CHAR' || !text.startsWith('\n#', at - 1);
    if (!documents.length || documents.some(({ errors }) => errors.some(isReal))) throw error;
    return documents.map(({ contents }) => convert(contents, text));
  }
}

function convert(source: ParsedNode | null, text: string): Node {
  const [start, end] = source?.range ?? [-1, -1];
  const tag = source?.tag?.replace('tag:yaml.org,2002:', '!!') ?? '';
  const node: Node = {
    type: 'scalar',
    style: 'plain',
    start,
    end,
    anchor: source?.anchor ?? '',
    tag,
    text: '',
    children: NO_CHILDREN,
  };
  if (!source) return node;
  if (isAlias(source)) return { ...node, type: 'alias', text: source.source };
  if (isScalar(source)) {
    const isBlock = source.type === Scalar.BLOCK_FOLDED || source.type === Scalar.BLOCK_LITERAL;
    const style = isBlock ? 'block' : source.type === Scalar.PLAIN ? 'plain' : 'quoted';
    const first = isBlock ? text.indexOf('\n', start) + 1 || end : start;
    return { ...node, style, start: start === end ? -1 : first, text: source.source };
  }
  const children = (source.items as unknown[]).flatMap((item) =>
    isPair(item) ? [item.key, item.value] : [item],
  ) as ParsedNode[];
  return {
    ...node,
    type: isSeq(source) ? 'list' : 'map',
    style: source.flow ? 'flow' : 'block',
    children: children.map((child) => convert(child, text)),
  };
}
