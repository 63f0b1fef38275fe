/** A document as a tree of settings, which grows as it is looked at. Those that are commented out may stand among the live ones. */
import type { CommentPlace, Path } from '../basics/types.js';
import { childOf, isList, isMap, valueAt } from '../basics/values.js';
import { type Block, contentRange, paragraphStart, textOf } from '../blocks/block.js';
import {
  type CommentedEntry,
  type LocatedCommentedEntry,
  findCommented,
  holderOf,
} from '../blocks/commented-entries.js';
import { blocksBefore } from '../blocks/read-blocks.js';
import { commentText } from '../blocks/words.js';
import { ownComment } from '../editor/comments.js';
import type { Editor } from '../editor/editor.js';
import { Scratch } from '../editor/scratch.js';
import { startsWith } from '../paths/path.js';
import { isDirect } from '../tree/nodes.js';
import type { Clue } from './types.js';

/** Why a setting is taken to have been renamed or moved. */
interface Evidence {
  clues: Clue[];
  isSure: boolean;
}

export abstract class Setting {
  readonly path: Path;
  /** The same setting in the other document. */
  counterpart: Setting | undefined;
  /** Set on both, if the counterpart has another key or parent. */
  evidence: Evidence | undefined;
  /** Set on both, if all in them is the same, and so has not been paired one by one. */
  isSame = false;
  abstract readonly isLive: boolean;
  /** Undefined if it is commented out, and does not parse. */
  abstract readonly value: unknown;
  private known: Setting[] | undefined;
  private byKey: Map<string | number, Setting> | undefined;
  private comments: Partial<Record<CommentPlace, string>> | undefined;

  constructor(
    readonly editor: Editor,
    readonly parent: Setting | undefined,
    readonly key: string | number,
    /** Whether there is more to compare than data: comments, or tags. */
    readonly isDetailed: boolean = parent!.isDetailed,
  ) {
    this.path = parent ? [...parent.path, key] : [];
  }

  /** In the order of the file. */
  get children(): Setting[] {
    if (this.known) return this.known;
    const { editor, path } = this;
    const value = this.isLive ? this.value : undefined;
    const keys = isMap(value) ? editor.keysOf(value, path) : isList(value) ? [...value.keys()] : [];
    return (this.known = keys.map((key) => new LiveSetting(editor, this, key, childOf(value, key))));
  }

  add(child: Setting): void {
    this.children.push(child);
    this.byKey?.set(child.key, child);
  }

  /** Whether it holds keys. An empty value does, if some are commented out below it. */
  get isTable(): boolean {
    return this.children.length ? typeof this.children[0]!.key === 'string' : isMap(this.value);
  }

  /** From the parent up. */
  get ancestors(): Setting[] {
    return this.parent ? [this.parent, ...this.parent.ancestors] : [];
  }

  child(key: string | number): Setting | undefined {
    return (this.byKey ??= new Map(this.children.map((child) => [child.key, child]))).get(key);
  }

  at(path: Path): Setting | undefined {
    return path.reduce<Setting | undefined>((setting, key) => setting?.child(key), this);
  }

  /** Without markers; empty if there is none. */
  comment(where: CommentPlace): string {
    return ((this.comments ??= {})[where] ??= this.parent ? this.readComment(where) : '');
  }

  /**
   * For a new setting, what the file says about it. That is its own comment, or else the prose last above it, if `old`
   * does not have that: a title over it and the next few, or a paragraph that a blank line sets off.
   */
  introduction(old: Editor): string {
    const own = this.comment('above');
    const blocks = own || !this.parent ? [] : this.blocksAbove();
    const end = contentRange(blocks)[1];
    const paragraph = blocks.slice(paragraphStart(blocks, end), end);
    if (!paragraph.length || paragraph.some(({ kind }) => kind !== 'prose')) return own;
    const lines = this.editor.file.syntax.file.commentsBetween(textOf(paragraph)).map(commentText);
    return old.file.source.includes(lines[0]!) ? '' : lines.join('\n');
  }

  protected abstract blocksAbove(): readonly Block[];

  protected abstract readComment(where: CommentPlace): string;
}

class LiveSetting extends Setting {
  readonly isLive = true;

  constructor(
    editor: Editor,
    parent: Setting | undefined,
    key: string | number,
    readonly value: unknown,
    isDetailed?: boolean,
  ) {
    super(editor, parent, key, isDetailed);
  }

  protected blocksAbove(): readonly Block[] {
    const node = this.editor.nodeAt(this.path);
    return node?.keys.some(isDirect) ? blocksBefore(node.mainEntry) : [];
  }

  protected readComment(where: CommentPlace): string {
    return ownComment(this.editor, this.path, where) ?? '';
  }
}

export class CommentedSetting extends Setting {
  readonly isLive = false;

  constructor(
    parent: Setting,
    key: string | number,
    private readonly entry: LocatedCommentedEntry,
    private readonly read: (entry: CommentedEntry, path: Path) => unknown,
  ) {
    super(parent.editor, parent, key);
  }

  get value(): unknown {
    return this.read(this.entry, this.path);
  }

  /** The comments that spell it. Comparing them is much quicker than reading a value. */
  get source(): string {
    const { gap, index, end } = this.entry;
    return textOf(gap.blocks.slice(index, end));
  }

  protected blocksAbove(): readonly Block[] {
    const { gap, index, path, parent } = this.entry;
    return parent || path.length > this.path.length ? [] : gap.blocks.slice(0, index);
  }

  protected readComment(where: CommentPlace): string {
    const { gap, start, index, path } = this.entry;
    // In `# a.b = 1`, the prose above is about `b`.
    if (where === 'inline' || path.length > this.path.length) return '';
    const prose = textOf(gap.blocks.slice(start, index));
    return gap.collection.file.commentsBetween(prose).map(commentText).join('\n');
  }
}

/** The root of the tree. */
export const settingsOf = (editor: Editor, isDetailed: boolean): Setting =>
  new LiveSetting(editor, undefined, '', editor.data, isDetailed);

/** Puts the commented-out settings into a tree. */
export function addCommented(root: Setting): void {
  const { editor } = root;
  const read = commentedReader(editor);
  /** For each commented-out setting, the live sibling that it follows. */
  const follows = new Map<Setting, Setting | undefined>();
  for (const entry of findCommented(editor.root, '')) {
    let holder: Setting = root;
    for (const key of entry.path) {
      let child = holder.child(key);
      if (!child) {
        if (typeof key === 'number' || (holder.isLive && holder.value !== null && !isMap(holder.value))) break;
        holder.add((child = new CommentedSetting(holder, key, entry, read)));
        if (holder.isLive) follows.set(child, liveSiblingAbove(entry, holder));
      }
      holder = child;
    }
  }
  for (const { children } of new Set([...follows.keys()].map(({ parent }) => parent!))) {
    const indexes = new Map<Setting | undefined, number>(children.map((child, index) => [child, index]));
    const rank = (child: Setting): number => indexes.get(child.isLive ? child : follows.get(child)) ?? -1;
    children.sort((a, b) => rank(a) - rank(b));
  }
}

function liveSiblingAbove({ gap }: CommentedEntry, holder: Setting): Setting | undefined {
  const path = holder.editor.root.nodeOf(gap.previous ?? gap.collection.owner!).path;
  if (path.length > holder.path.length && startsWith(path, holder.path)) return holder.child(path[holder.path.length]!);
  // The lines that follow a table are at its end.
  return gap.previous && holder.children.findLast((child) => child.isLive);
}

/** Each outermost commented-out entry is parsed once, when a value in it is first asked for. */
function commentedReader(editor: Editor): (entry: CommentedEntry, path: Path) => unknown {
  const scratches = new Map<CommentedEntry['setting'], Scratch | undefined>();
  return function read(entry, path): unknown {
    if (entry.parent) return read(entry.parent, path);
    const { gap, setting, index: start, end } = entry;
    const holder = editor.root.nodeOf(holderOf(entry)!);
    if (!scratches.has(setting)) scratches.set(setting, Scratch.of({ gap, setting, start, end, holder }, editor.file));
    const scratch = scratches.get(setting);
    return scratch && valueAt(scratch.editor.valueAt(scratch.base), path.slice(holder.path.length));
  };
}

/** All below a setting, but for what is inside those that are the same in both documents. */
export function settingsIn(setting: Setting, found: Setting[] = []): Setting[] {
  for (const child of setting.isSame ? [] : setting.children) {
    found.push(child);
    settingsIn(child, found);
  }
  return found;
}
