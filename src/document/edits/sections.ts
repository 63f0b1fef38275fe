/** Where new pairs and headers go in a file of sections, as TOML and INI have them. */
import { firstIndex } from '../basics/sequence.js';
import { type Key, isDirect } from '../tree/nodes.js';
import { open } from '../tree/open.js';
import type { Place } from '../tree/place.js';
import type { KeyText } from '../tree/spans.js';
import { type Position, type Site, siteBeside, siteWithin } from './site.js';
import type { Context } from './syntax.js';
import { addChild } from './write.js';

export const inHeader = (key: Key): boolean => key.entry.layout === 'section';
export const inPair = (key: Key): boolean => key.entry.layout === 'inline';

/** For a map that so far was only part of longer headers. Its own goes above those. */
export function addHeader(map: Place, context: Context): void {
  addChild(map.parent!, [map.name], {}, { before: map, within: 'implied' }, context);
}

export function pairSite(parent: Place, { before, after }: Position, context: Context): Site {
  const [previous, next] = [after?.keys.findLast(inPair), before?.keys.find(inPair)];
  if (previous || next) return previous ? siteBeside(previous, 'after') : siteBeside(next!, 'before');
  if (!parent.parent) {
    const collection = open(parent.entry);
    const index = firstIndex(collection.entries, (entry) => entry.layout === 'section');
    return { collection, index, prefix: [], side: 'last' };
  }
  const key = parent.keys.find(isDirect) ?? parent.keys.findLast(inPair);
  if (key) return siteWithin(key);
  addHeader(parent, context);
  return siteWithin(parent.parent.child(parent.name)!.keys.find(isDirect)!);
}

function spelledPath(place: Place): KeyText[] {
  return place.parent ? [...spelledPath(place.parent), { name: place.name, lead: '', text: place.keys[0]!.text }] : [];
}

export function headerSite(parent: Place, { before, after }: Position): Site {
  const prefix = spelledPath(parent);
  const next = before?.keys.find(inHeader);
  let previous = after?.keys.findLast(inHeader);
  if (!previous && next) return { ...siteBeside(next, 'before'), prefix };
  for (let relative: Place | undefined = parent; relative && !previous; relative = relative.parent) {
    previous = relative.keys.findLast(inHeader);
  }
  if (previous) return { ...siteBeside(previous, 'after'), prefix };
  const collection = open(parent.root.entry);
  return { collection, index: collection.entries.length, prefix, side: 'end' };
}
