import { type Collection, type Entry, indexOf, isRoot } from '../tree/nodes.js';
import { type Block, textOf } from './block.js';
import { readBlocks } from './read-blocks.js';

/** The lines that come before the entry at `index`, or after the last one. */
export class Gap {
  constructor(
    readonly collection: Collection,
    readonly index: number,
    private readonly claimant?: Entry,
  ) {}

  static after(entry: Entry): Gap {
    return new Gap(entry.parent, indexOf(entry) + 1);
  }

  /** The lines that an entry has claimed below its value, which follow it as a gap does. */
  static below(entry: Entry): Gap {
    return new Gap(entry.parent, indexOf(entry) + 1, entry);
  }

  get previous(): Entry | undefined {
    return this.collection.entries[this.index - 1];
  }

  get next(): Entry | undefined {
    return this.collection.entries[this.index];
  }

  get text(): string {
    return this.claimant?.below ?? this.next?.before ?? this.collection.tail;
  }

  set text(text: string) {
    if (this.claimant) this.claimant.below = text;
    else if (this.next) this.next.before = text;
    else this.collection.tail = text;
  }

  get blocks(): readonly Block[] {
    return readBlocks(this.text, this.collection.file);
  }

  set blocks(blocks: readonly Block[]) {
    this.text = textOf(blocks);
  }

  /** An object that stands for this gap and no other. */
  get holder(): object {
    return this.claimant?.keys ?? this.next ?? this.collection;
  }

  isSameAs({ collection, index, claimant }: Gap): boolean {
    return collection === this.collection && index === this.index && claimant === this.claimant;
  }

  /** Whether these are the first lines of a document. */
  get isAtTop(): boolean {
    const { owner } = this.collection;
    return !owner || (this.index === 0 && isRoot(owner));
  }

  /** The gap that prints right after this one, if nothing stands between them. A detached copy has none. */
  get continuation(): Gap | undefined {
    const { owner, bracketed } = this.collection;
    return this.next || bracketed || owner?.children !== this.collection ? undefined : Gap.after(owner);
  }
}

/** To be called with comments that an edit has written between a collection's entries. */
export function noteComments({ commentWords }: Collection, text: string): void {
  for (const word of commentWords ? (text.match(/[\w-]+/g) ?? []) : []) commentWords!.add(word);
}
