/** The anchors, aliases and tags of entries. */
import type { Mark } from '../../document/basics/marks.js';
import { type Entry, isListItem } from '../../document/tree/nodes.js';
import type { PathNode } from '../../document/tree/path-node.js';
import { printEntry } from '../../document/tree/print.js';
import { walk } from '../../document/tree/walk.js';

const tokensOf = (props: string): string[] => (props && props.match(/#[^\r\n]*|[!&]\S*/g)) || [];

export const anchorIn = (props: string): string | undefined =>
  tokensOf(props)
    .find((token) => token[0] === '&')
    ?.slice(1);

export const tagIn = (props: string): string | undefined => tokensOf(props).find((token) => token[0] === '!');

export const propsOf = (anchor: string | undefined, tag: string | undefined): string =>
  [anchor && `&${anchor}`, tag].filter(Boolean).join(' ');

/** An entry as a text of its own. It is then the only entry of a map or list. */
export function textAlone(entry: Entry): string {
  const text = printEntry({ ...entry, comma: '', below: '' });
  return !entry.parent.bracketed ? text : isListItem(entry) ? `[${text}\n]` : `{${text}\n}`;
}

/** The anchor that an entry's value is an alias of. */
export const aliasOf = ({ kind, value }: Entry): string | undefined =>
  kind === 'scalar' && value[0] === '*' ? value.slice(1) : undefined;

export const linkedEntries = (entry: Entry): Entry[] => [...walk(entry, /[&*]/)];
export const linksAt = (node: PathNode): Entry[] => node.keys.flatMap(({ entry }) => linkedEntries(entry));

export const keyAnchorOf = (entry: Entry): string | undefined => anchorIn(entry.keys[0]!.lead);
export const keyAliasOf = ({ keys }: Entry): string | undefined =>
  keys[0]!.text[0] === '*' ? keys[0]!.text.slice(1) : undefined;

/** The names that these entries define or use. */
export const namesIn = (entries: readonly Entry[]): Set<string> =>
  new Set(
    entries
      .flatMap((entry) => [keyAnchorOf(entry), keyAliasOf(entry), anchorIn(entry.props), aliasOf(entry)])
      .filter((name) => name !== undefined),
  );

export const anchorMark = (name: string): Mark => ({ kind: 'anchor', text: `&${name}` });
export const aliasMark = (name: string): Mark => ({ kind: 'alias', text: `*${name}` });
