/** TOML without headers. Keys and values keep their own text, so that `1.0` is still a float. */
import type { ConfigDocument } from '../../document/basics/types.js';
import { textOf } from '../../document/blocks/block.js';
import { splitBefore } from '../../document/blocks/ownership.js';
import { editorOf } from '../../document/document.js';
import { isDirect } from '../../document/tree/nodes.js';
import type { Place } from '../../document/tree/place.js';
import { valueText } from '../../document/tree/print.js';

export function tomlAsDotted(doc: ConfigDocument): string {
  const lines = (place: Place, prefix: string): string[] => {
    const key = prefix + keyOf(place);
    const isTable = place.kind === 'map' && !isWrittenInline(place) && place.children.length > 0;
    return isTable ? place.children.flatMap((child) => lines(child, `${key}.`)) : [line(place, key)];
  };
  return topLevel(doc)
    .flatMap((place) => lines(place, ''))
    .join('');
}

export function tomlAsInline(doc: ConfigDocument): string {
  return topLevel(doc)
    .map((place) => line(place, keyOf(place)))
    .join('');
}

const topLevel = (doc: ConfigDocument): Place[] => editorOf(doc).file.root(0).children;

const keyOf = (place: Place): string => place.keys[0]!.text;

const isWrittenInline = (place: Place): boolean => isDirect(place.keys[0]!) && place.first.layout === 'inline';

/** A pair, with the comments that it had. */
function line(place: Place, key: string): string {
  const entry = place.mainEntry;
  const { own } = splitBefore(entry);
  return `${textOf(own)}${key} = ${inlineValue(place)}${entry.after}${entry.parent.file.eol}`;
}

function inlineValue(place: Place): string {
  if (isWrittenInline(place)) return valueText(place.first);
  if (place.kind === 'list') return `[${place.children.map(inlineValue).join(', ')}]`;
  const pairs = place.children.map((child) => `${keyOf(child)} = ${inlineValue(child)}`);
  return pairs.length ? `{ ${pairs.join(', ')} }` : '{}';
}
