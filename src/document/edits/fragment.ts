/** A value on its way to another place, with its text and comments. */
import type { Mark } from '../basics/marks.js';
import { entriesOf, float, kindOf, mapChildren, without } from '../basics/values.js';
import { textOf } from '../blocks/block.js';
import { claimBelow, splitBefore } from '../blocks/ownership.js';
import { blocksBefore } from '../blocks/read-blocks.js';
import { isFloatText } from '../habits/numbers.js';
import { commentsFromKey, marksOf, strayComments } from '../tree/contents.js';
import { isBlank, withoutTrailingBlankLines } from '../tree/lines.js';
import {
  type Entry,
  depthOf,
  endsLine,
  entriesOnLine,
  indentOf,
  isDirect,
  lastKey,
  newCollection,
  newEntry,
  remember,
  sharesLine,
} from '../tree/nodes.js';
import { PathNode, assignImpliedKeys } from '../tree/path-node.js';
import { bodyText, valueText } from '../tree/print.js';
import type { SourceFile } from '../tree/source-file.js';
import { releaseMarkers } from './markers.js';

/** An entry with all that it owns, as text, apart from the tree. */
export function detachedCopy(entry: Entry, before: 'own' | 'all' = 'own', isShared = sharesLine(entry)): Entry {
  claimBelow(entry);
  const { file, bracketed, owner } = entry.parent;
  const holder = newCollection(file, owner, bracketed);
  holder.eol = file.eol;
  const copy = newEntry(holder, entry.keys, entry.kind, entry.layout);
  holder.entries.push(copy);
  const { separator, props, comma, eol } = entry;
  Object.assign(copy, { separator, props, comma, eol, value: valueText(entry), body: bodyText(entry) });
  copy.indent = indentOf(entry);

  if (before === 'all' || !isShared) {
    copy.before = before === 'all' ? entry.before : textOf(splitBefore(entry).own);
    copy.after = entry.after;
    copy.below = entry.below;
  }
  // Block comments before the key join those above it.
  for (const comment of file.commentsBetween(entry.indent)) copy.before += copy.indent + comment + file.eol;
  const { blankLines, heading, formerPairs } = entry.history;
  remember(copy, { ownLines: copy.before, blankLines, heading, formerPairs });
  return copy;
}

/** Every comment of a detached copy. */
export const commentsOf = (copy: Entry): string[] => [
  ...copy.parent.file.commentsBetween(copy.before),
  ...commentsFromKey(copy),
];

/**
 * Why a fragment was taken. One that is `moved` stays in its document, and is then the only one there. A `copied` one
 * leaves its anchors behind, and a `foreign` one, from another document, cannot refer to anything either.
 */
export type TransferMode = 'moved' | 'copied' | 'foreign';

/** A pair of markers or a heading is not doubled with the entry that it is around. */
function dropSurroundings(copy: Entry): void {
  const blocks = blocksBefore(copy);
  copy.before = textOf(blocks.slice(blocks.findLastIndex(({ kind }) => kind === 'marker' || kind === 'heading') + 1));
  remember(copy, { ownLines: copy.before });
}

/** The text that the references in a value stand for, for where it has to be spelled out. */
export interface ReferencedText {
  /** The text of the value itself, if that is a reference, as detached copies. */
  origin: PathNode | undefined;
  parts: ReadonlyMap<string | number, ReferencedText>;
}

export class Fragment {
  // Private, so that code which walks data does not walk into the tree.
  readonly #place: PathNode;

  private constructor(
    readonly data: unknown,
    node: PathNode,
    readonly mode: TransferMode,
    private readonly referenced?: ReferencedText,
  ) {
    this.#place = node;
  }

  /** Its entries, as detached copies. */
  get node(): PathNode {
    return this.#place;
  }

  static from(
    node: PathNode,
    data: unknown,
    mode: TransferMode,
    before: 'own' | 'all' = 'own',
    referenced?: ReferencedText,
  ): Fragment {
    const leaving = new Set(node.keys.map((key) => key.entry));
    const isShared = (entry: Entry): boolean =>
      sharesLine(entry) && entriesOnLine(entry).some((sibling) => !leaving.has(sibling));
    const keys = node.keys.map((key) => detachedCopy(key.entry, before, isShared(key.entry)).keys[depthOf(key)]!);
    if (mode === 'copied') for (const { entry } of keys) dropSurroundings(entry);
    releaseMarkers(keys.map(({ entry }) => entry));
    // Its anchor would mean nothing there, or the wrong thing.
    if (mode !== 'moved') for (const { entry } of keys) entry.props = entry.props.replace(/(?<![^\s])&\S+ */, '');
    return new Fragment(data, new PathNode(undefined, node.name, keys), mode, referenced);
  }

  get file(): SourceFile {
    return this.node.entry.parent.file;
  }

  get comments(): string[] {
    return this.node.keys.flatMap((key) => commentsOf(key.entry));
  }

  /** Its one entry, if the whole value is written there. */
  get soleEntry(): Entry | undefined {
    const [key, ...others] = this.node.keys;
    return !others.length && isDirect(key!) ? key!.entry : undefined;
  }

  /** The text that spells the value, which for an alias is that of its anchor. */
  get spelled(): PathNode {
    return this.referenced?.origin ?? this.node;
  }

  get marks(): Mark[] {
    return this.node.keys.flatMap((key) => marksOf(key.entry));
  }

  get foreign(): boolean {
    return this.mode === 'foreign';
  }

  /** One of its entries as a value of its own, to be looked at and not written. */
  only(entry: Entry): Fragment {
    return new Fragment(undefined, new PathNode(undefined, lastKey(entry).name, [lastKey(entry)]), this.mode);
  }

  /** The same, less the comments above and beside it. */
  bare(): Fragment {
    const bare = Fragment.from(this.node, this.data, this.mode, 'own', this.referenced);
    const { keys, mainEntry } = bare.node;
    for (const { entry } of keys.filter((key) => isDirect(key) || key.entry === mainEntry)) {
      Object.assign(entry, { before: '', after: '', below: '', comma: '' });
      remember(entry, { ownLines: '' });
      if (strayComments(entry).length) entry.separator = '';
    }
    return bare;
  }

  /**
   * Takes it apart, for a place where its text does not fit: a scalar becomes data, and a collection one of fragments for its
   * children. `loose` are the comments that no child takes along.
   */
  unpack(): { value: unknown; loose: string[] } {
    const { data, spelled: node } = this;
    if (kindOf(data) === 'scalar') {
      const value = typeof data === 'number' && isFloatText(node.entry.value) ? float(data) : data;
      return { value, loose: this.comments };
    }
    assignImpliedKeys(node);
    const value = mapChildren(data, (child, key) => {
      const referenced = this.referenced?.parts.get(key);
      const inner = node.child(key) ?? referenced?.origin;
      return inner ? Fragment.from(inner, child, this.mode, 'all', referenced) : child;
    });
    if (this.foreign && node === this.node) handOnTail(node, value);
    return { value, loose: without(this.comments, fragmentComments(value)) };
  }
}

/** The comments that end a map or list go below its last entry, rather than above the whole. */
function handOnTail({ keys }: PathNode, children: unknown): void {
  const last = entriesOf(children).at(-1)?.[1];
  const inside = keys.length === 1 && isDirect(keys[0]!) ? keys[0]!.entry.children : undefined;
  if (inside && last instanceof Fragment && last.soleEntry && endsLine(last.soleEntry) && !isBlank(inside.tail))
    last.soleEntry.below += withoutTrailingBlankLines(inside.tail);
}

/** The data that a value stands for, one level down. */
export const contentsOf = (value: unknown): unknown => (value instanceof Fragment ? value.data : value);

/** Whether any fragment within `value` passes the test. */
export function hasFragment(value: unknown, test: (fragment: Fragment) => boolean): boolean {
  return value instanceof Fragment ? test(value) : entriesOf(value).some(([, child]) => hasFragment(child, test));
}

export const fragmentComments = (value: unknown): string[] =>
  value instanceof Fragment ? value.comments : entriesOf(value).flatMap(([, child]) => fragmentComments(child));

export const hasFragmentComments = (value: unknown): boolean =>
  hasFragment(value, (fragment) => fragment.comments.length > 0);
