/** Where new pairs and headers go in a file of sections, as TOML and INI have them. */
import { firstIndex } from '../basics/sequence.js';
import { type Key, isDirect } from '../tree/nodes.js';
import { type PathNode, open } from '../tree/path-node.js';
import type { KeyText } from '../tree/spans.js';
import { type InsertionPoint, type Neighbours, pointBeside, pointWithin } from './insertion-point.js';
import type { Context } from './syntax.js';
import { addChild } from './write.js';

export const inHeader = (key: Key): boolean => key.entry.layout === 'section';
export const inPair = (key: Key): boolean => key.entry.layout === 'inline';

/** For a map that so far was only part of longer headers. Its own goes above those. */
export function addHeader(map: PathNode, context: Context): void {
  addChild(map.parent!, [map.name], {}, { before: map, within: 'implied' }, context);
}

export function pairPoint(parent: PathNode, { before, after }: Neighbours, context: Context): InsertionPoint {
  const [previous, next] = [after?.keys.findLast(inPair), before?.keys.find(inPair)];
  if (previous || next) return previous ? pointBeside(previous, 'after') : pointBeside(next!, 'before');
  if (!parent.parent) {
    const collection = open(parent.entry);
    const index = firstIndex(collection.entries, (entry) => entry.layout === 'section');
    return { collection, index, prefix: [], side: 'last' };
  }
  const key = parent.keys.find(isDirect) ?? parent.keys.findLast(inPair);
  if (key) return pointWithin(key);
  addHeader(parent, context);
  return pointWithin(parent.parent.child(parent.name)!.keys.find(isDirect)!);
}

function spelledPath(node: PathNode): KeyText[] {
  return node.parent ? [...spelledPath(node.parent), { name: node.name, lead: '', text: node.keys[0]!.text }] : [];
}

export function headerPoint(parent: PathNode, { before, after }: Neighbours): InsertionPoint {
  const prefix = spelledPath(parent);
  const next = before?.keys.find(inHeader);
  let previous = after?.keys.findLast(inHeader);
  if (!previous && next) return { ...pointBeside(next, 'before'), prefix };
  for (let relative: PathNode | undefined = parent; relative && !previous; relative = relative.parent) {
    previous = relative.keys.findLast(inHeader);
  }
  if (previous) return { ...pointBeside(previous, 'after'), prefix };
  const collection = open(parent.root.entry);
  return { collection, index: collection.entries.length, prefix, side: 'end' };
}
