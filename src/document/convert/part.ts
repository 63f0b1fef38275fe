/** A file in no format: its entries by path, live or commented out, each with the comments around it. */
import type { Mark } from '../basics/marks.js';
import type { Path } from '../basics/types.js';
import type { Kind } from '../basics/values.js';
import type { Warning } from '../paths/warnings.js';
import type { Entry } from '../tree/nodes.js';

/** One line of comment, with `#` for its marker; or nothing, for a blank line. */
export type Note = string;

/** The comment at the end of an entry's line. */
export interface Remark {
  note: Note;
  /** The space before it, and the column that it started in. */
  gap: number;
  column: number;
}

export interface Part {
  parent: Part | undefined;
  /** Missing for a list item. */
  name: string | undefined;
  /** A part of the kind `notes` has no line of its own. */
  kind: Kind | 'notes';
  children: Part[];
  /** A scalar's data. Null for a key with no value, whatever commented-out children it has. */
  value: unknown;
  /** How a scalar was written, if that took no lines below its key. */
  text: string;
  /** What spelled it. Missing for a part of a longer key, and for what came by reference. */
  entry: Entry | undefined;
  /** Its own tag, anchor, alias or substitutions. */
  marks: Mark[];
  /** Set if it is commented out: what stands between the marker and the setting. */
  commentPad: string | undefined;
  /** Whether it is a map or list in brackets on one line. */
  isOneLine: boolean;
  /** Where its key stood, or would if it were uncommented. */
  column: number;
  above: Note[];
  remark: Remark | undefined;
  below: Note[];
}

export function newPart(parent: Part | undefined, name: string | undefined, kind: Part['kind']): Part {
  // prettier-ignore
  return {
    parent, name, kind, children: [], value: undefined, text: '', entry: undefined, marks: [], commentPad: undefined,
    isOneLine: false, column: 0, above: [], remark: undefined, below: [],
  };
}

export const isCollection = ({ kind }: Part): boolean => kind === 'map' || kind === 'list';

export const hasLine = ({ kind }: Part): boolean => kind !== 'notes';

/** Whether it has a share in the data. */
export const isLive = (part: Part): boolean => hasLine(part) && part.commentPad === undefined;

/** Whether a child is there whenever its parent is. */
export const isPeer = (child: Part, parent: Part): boolean =>
  parent.commentPad === undefined ? isLive(child) : hasLine(child);

export const hasNotes = ({ above, below }: Part): boolean => above.some(Boolean) || below.some(Boolean);

/** A tag that only repeats the type of its value is needless in any other format. */
export const tagOf = ({ marks }: Part): Mark | undefined =>
  marks.find(({ kind, text }) => kind === 'tag' && !/^(?:!!(?:str|int|float|bool|null|map|seq)|!)$/.test(text));

/** Each child with its path. Commented-out items do not count in a live list. */
export function withPaths(part: Part, path: Path): [Part, Path][] {
  let index = 0;
  return part.children.map((child) => [child, [...path, child.name ?? (isPeer(child, part) ? index++ : index)]]);
}

export function* partsIn(part: Part): Generator<Part> {
  yield part;
  for (const child of part.children) yield* partsIn(child);
}

/** Tells the owner of something that did not arrive as it was. */
export type Warn = (warning: Warning) => void;
