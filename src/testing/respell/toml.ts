/** TOML without headers. Keys and values keep their own text, so that `1.0` is still a float. */
import type { ConfigDocument } from '../../document/basics/types.js';
import { textOf } from '../../document/blocks/block.js';
import { splitBefore } from '../../document/blocks/ownership.js';
import { editorOf } from '../../document/document.js';
import { isDirect } from '../../document/tree/nodes.js';
import type { PathNode } from '../../document/tree/path-node.js';
import { valueText } from '../../document/tree/print.js';

export function tomlAsDotted(doc: ConfigDocument): string {
  const lines = (node: PathNode, prefix: string): string[] => {
    const key = prefix + keyOf(node);
    const isTable = node.kind === 'map' && !isWrittenInline(node) && node.children.length > 0;
    return isTable ? node.children.flatMap((child) => lines(child, `${key}.`)) : [line(node, key)];
  };
  return topLevel(doc)
    .flatMap((node) => lines(node, ''))
    .join('');
}

export function tomlAsInline(doc: ConfigDocument): string {
  return topLevel(doc)
    .map((node) => line(node, keyOf(node)))
    .join('');
}

const topLevel = (doc: ConfigDocument): PathNode[] => editorOf(doc).file.root(0).children;

const keyOf = (node: PathNode): string => node.keys[0]!.text;

const isWrittenInline = (node: PathNode): boolean => isDirect(node.keys[0]!) && node.first.layout === 'inline';

/** A pair, with the comments that it had. */
function line(node: PathNode, key: string): string {
  const entry = node.mainEntry;
  const { own } = splitBefore(entry);
  return `${textOf(own)}${key} = ${inlineValue(node)}${entry.after}${entry.parent.file.eol}`;
}

function inlineValue(node: PathNode): string {
  if (isWrittenInline(node)) return valueText(node.first);
  if (node.kind === 'list') return `[${node.children.map(inlineValue).join(', ')}]`;
  const pairs = node.children.map((child) => `${keyOf(child)} = ${inlineValue(child)}`);
  return pairs.length ? `{ ${pairs.join(', ')} }` : '{}';
}
