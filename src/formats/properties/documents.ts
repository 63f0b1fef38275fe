/**
 * Spring Boot parts a file into documents at `#---`, mostly one for each profile. Each such line is an entry that no
 * path leads to. No key goes from one document to another, and no edit makes or voids such a line.
 */
import type { Path } from '../../document/basics/types.js';
import { textOf } from '../../document/blocks/block.js';
import { pinOwnLines, splitBefore } from '../../document/blocks/ownership.js';
import { detach } from '../../document/edits/detach.js';
import { isAboutComments, targetOf } from '../../document/edits/edit.js';
import { Fragment, fragmentComments } from '../../document/edits/fragment.js';
import type { Nesting, Syntax } from '../../document/edits/syntax.js';
import { isBlank, withoutTrailingBlankLines } from '../../document/tree/lines.js';
import {
  type Collection,
  type Entry,
  depthOf,
  indexOf,
  isListItem,
  previousOf,
  remember,
} from '../../document/tree/nodes.js';
import { type PathNode, open } from '../../document/tree/path-node.js';
import { keyText } from '../../document/tree/print.js';
import { isItem } from '../../document/tree/spans.js';
import type { EditInFile, Wrapper } from '../lines/links.js';
import { scan } from '../lines/scan.js';
import { PROPERTIES } from './dialect.js';

const CONDITIONS = [
  ['spring', 'config', 'activate'],
  ['spring', 'profiles'],
  ['spring', 'profiles[0]'],
];
const CONDITION = /^spring\.(?:config\.activate\.|profiles(?:\[\d+\])?$)/;

/** No other line of a valid file is without a key. */
const isDivider = isListItem;

const hasDashes = (text: string): boolean => /^\uFEFF?[#!]---\s*$/m.test(text);

/** Where the dividers of a text are. */
function dividersIn(text: string): number[] {
  const starts: number[] = [];
  if (text.includes('---')) scan(text, PROPERTIES, ({ type, start }) => type === 'divider' && starts.push(start));
  return starts;
}

/** `text`, which is at `offset` of the one that has dividers at `starts`, with a space before each. That voids them. */
const indented = (text: string, offset: number, starts: readonly number[]): string =>
  text.replace(/^[#!]/gm, (marker, at: number) => (starts.includes(offset + at) ? ` ${marker}` : marker));

/** The comments that a document starts with go above its divider, and a blank line below any comment there. */
export function joinDocuments(texts: string[], eol: string): string {
  return texts
    .map((text) => indented(text, 0, dividersIn(text)))
    .reduce((joined, text) => {
      const start = text.search(/^[ \t]*[^\s#!]/m);
      if (start < 0) return joined + text;
      const above = joined + withoutTrailingBlankLines(text.slice(0, start));
      return `${above}${/(?:^|\n)[ \t]*#[^\n]*\n$/.test(above.slice(-2000)) ? eol : ''}#---${eol}${text.slice(start)}`;
    });
}

/** Which document each entry is in. An edit then has to look only at the entries that it writes. */
class Documents {
  private static readonly known = new WeakMap<Collection, Documents>();
  readonly dividers: Entry[] = [];
  readonly numbers = new WeakMap<Entry, number>();
  /** Whether a `#---` has been among the comments. */
  hasVoidDashes: boolean;

  private constructor(private readonly collection: Collection) {
    const { entries, tail } = collection;
    for (const entry of entries) {
      if (isDivider(entry)) this.dividers.push(entry);
      this.numbers.set(entry, this.dividers.length);
    }
    this.hasVoidDashes =
      tail.includes('---') || entries.some(({ before, below }) => /[#!]---(?!-)/.test(before + below));
  }

  static of(collection: Collection): Documents {
    if (!this.known.has(collection)) this.known.set(collection, new Documents(collection));
    return this.known.get(collection)!;
  }

  /** The document that an entry stands in, be it new. */
  around(entry: Entry): number {
    let known: Entry | undefined = entry;
    while (known && !this.numbers.has(known)) known = previousOf(known);
    return known ? this.numbers.get(known)! : 0;
  }

  /** The range of a document's entries, less its divider. */
  rangeOf(document: number): [start: number, end: number] {
    const [opener, closer] = [this.dividers[document - 1], this.dividers[document]];
    return [opener ? indexOf(opener) + 1 : 0, closer ? indexOf(closer) : this.collection.entries.length];
  }
}

/** Makes `#---` count again, where comments have come to stand next to it. */
function clearDivider({ entries, file }: Collection, index: number): void {
  const [previous, divider, next] = [entries[index - 1], entries[index]!, entries[index + 1]];
  if (next && !isDivider(next) && !isBlank(divider.below + next.before)) {
    // The key's own comments go above the divider, and the others below the key, so that they stay in its document.
    const { free, own } = splitBefore(next);
    const loose = withoutTrailingBlankLines(divider.below + textOf(free)).replace(/^\s*\n/, '');
    divider.before += textOf(own);
    next.below += loose;
    divider.below = next.before = '';
    remember(next, { ownLines: '', isPinned: false });
  }
  const lineAbove = /[^\n]*\n$/.exec(((previous?.below ?? '') + divider.before).slice(-2000))?.[0];
  if (lineAbove?.trimStart()[0] === divider.value[0]) divider.before += file.eol;
}

/** Keeps a `#---` that was a mere comment from becoming a divider. */
function voidDashes(collection: Collection, index: number): void {
  const [previous, next] = [collection.entries[index - 1], collection.entries[index]];
  const [upper, lower] = [previous?.below ?? '', next?.before ?? collection.tail];
  if (!upper.includes('---') && !lower.includes('---')) return;
  const following = next ? `${isDivider(next) ? next.value : 'key'}\n` : '';
  const starts = dividersIn(upper + lower + following);
  if (previous) previous.below = indented(upper, 0, starts);
  if (next) next.before = indented(lower, upper.length, starts);
  else collection.tail = indented(lower, upper.length, starts);
}

/** Puts an entry after its nearest relative in another document, or last. */
function relocate(entry: Entry, document: number, root: PathNode, syntax: Syntax): void {
  const collection = entry.parent;
  const { entries } = collection;
  const documents = Documents.of(collection);
  let relative: Entry | undefined;
  for (let node = root.nodeOf(entry); node.parent && !relative; node = node.parent)
    relative = node.keys.findLast((key) => documents.numbers.get(key.entry) === document)?.entry;
  pinOwnLines(entry);
  detach(entry, '', syntax);
  const index = relative ? indexOf(relative) + 1 : documents.rangeOf(document)[1];
  entry.before = (index ? '' : entries[0]!.before) + entry.history.ownLines;
  if (!index) entries[0]!.before = '';
  entries.splice(index, 0, entry);
  remember(entry, { isPinned: false });
  for (const at of [index, index + 1]) syntax.spelling.mend!(collection, at);
  root.reorder([entry]);
}

/** The node whose entries an edit writes anew, or else the one that its new entries are a part of. */
function originOf({ edit, root, context }: EditInFile): PathNode | undefined {
  if (!('value' in edit)) return root.at(edit.path);
  if (edit.value instanceof Fragment && edit.value.file === context.file) {
    const { key } = edit.value.node;
    const source = root.at(key.entry.keys.slice(0, depthOf(key) + 1).map(({ name }) => name));
    if (source && !edit.path.some((step) => typeof step === 'number')) return source;
  }
  return edit.op === 'set' ? root.at(edit.path) : listAt(root, edit.path);
}

function listAt(root: PathNode, path: Path): PathNode | undefined {
  const level = path.findIndex((key) => typeof key === 'number');
  return level < 0 ? undefined : root.at(path.slice(0, level));
}

/** Makes an edit, and puts each entry that it wrote into the document where it belongs. */
function placeEntries(at: EditInFile, perform: () => void): void {
  const { edit, root, context } = at;
  const collection = open(root.entry);
  const documents = Documents.of(collection);
  const before = documents.numbers;
  const documentsAt = (node: PathNode | undefined): number[] =>
    node?.keys.map(({ entry }) => documents.around(entry)) ?? [];
  const isSpread = (node: PathNode | undefined): boolean => new Set(documentsAt(node)).size > 1;
  const warn = (path: Path, effect: string): unknown =>
    context.report.warnings.push({ code: 'READ_DIFFERENTLY', path, reader: 'Spring Boot', effect });
  const target = targetOf(edit) ?? edit.path;
  const list = [listAt(root, edit.path), listAt(root, target)].find(isSpread);
  if (list)
    warn(list.path, 'has a list of this name in each of several #--- documents, and the edit takes them for one');
  else if (edit.op === 'set' && isSpread(root.at(edit.path)))
    warn(
      edit.path,
      'has a value for it in each of several #--- documents, and the edit takes the last for the only one',
    );
  const origins = documentsAt(listAt(root, target) ?? originOf(at));
  perform();

  const entriesAt = (path: Path): Entry[] => root.at(path)?.keys.map(({ entry }) => entry) ?? [];
  // An edit within an item may write its whole list anew.
  const reach = listAt(root, target)?.path ?? target;
  const arrived = entriesAt(reach).filter((entry) => !before.has(entry));
  const after = new Map(arrived.map((entry) => [entry, documents.around(entry)]));
  const conditions = CONDITIONS.flatMap(entriesAt).filter(
    (entry) => before.has(entry) && CONDITION.test(entry.keys[0]!.text),
  );
  const isConditional = (document: number): boolean => conditions.some((entry) => before.get(entry) === document);
  const isChosen = edit.op === 'add' && !!(edit.placement.before ?? edit.placement.after);
  const isHome = (document: number): boolean => {
    const [start, end] = documents.rangeOf(document);
    let at = start;
    while (at < end && after.has(collection.entries[at]!)) at++;
    return at < end && !isConditional(document);
  };
  const home = [0, ...documents.dividers.map((_, at) => at + 1)].find(isHome);
  const foreign = 'value' in edit && edit.value instanceof Fragment && edit.value.file !== context.file && edit.value;
  if (foreign && hasDashes(foreign.file.text) && new Set(arrived.map(keyText)).size < arrived.length)
    warn(target, 'had a value for it in each of several #--- documents, and these are now in one');
  arrived.forEach((entry, index) => {
    const own = after.get(entry)!;
    // An entry that is no longer commented out stays where it was.
    if (foreign && entry.before.trimEnd().endsWith(keyText(entry) + entry.separator + entry.value))
      return void before.set(entry, own);
    const origin = origins.length === arrived.length ? origins[index] : origins.at(-1);
    const wanted = origin ?? (isChosen || !isConditional(own) ? own : (home ?? 0));
    if (origin === undefined && isConditional(wanted))
      warn(target, 'reads it only where the condition of its #--- document holds');
    if (wanted !== own) relocate(entry, wanted, root, context);
    before.set(entry, wanted);
  });
}

/** A moved key stays on its line, also where the owner's `#---` is void for now. */
export function withinDocuments(text: string, base: Nesting): Nesting {
  if (!hasDashes(text)) return base;
  return {
    ...base,
    movesInPlace: (source, _parent, names, { before, after }) =>
      !before && !after && ![...source.names, ...names].some(isItem),
  };
}

export const keepDocuments: Wrapper = (at, perform) => {
  const { edit, root, context } = at;
  const { file } = context;
  const bringsDashes = 'value' in edit && fragmentComments(edit.value).some(hasDashes);
  if (!bringsDashes && !file.once(hasDashes, () => hasDashes(file.text))) return perform();
  const old = edit.op === 'set' && typeof edit.value !== 'object' ? root.at(edit.path) : undefined;
  if (old?.kind === 'scalar' && old.keys.length === 1) return perform();
  const writesEntries = 'value' in edit || edit.op === 'move' || edit.op === 'remove' || edit.op === 'commentOut';
  if (writesEntries && edit.path.length) placeEntries(at, perform);
  else perform();
  const collection = open(root.entry);
  const documents = Documents.of(collection);
  for (const divider of documents.dividers) clearDivider(collection, indexOf(divider));
  // Any comment that an edit writes may be one.
  if (!(documents.hasVoidDashes ||= bringsDashes || isAboutComments(edit) || edit.op === 'commentOut')) return;
  for (let index = 0; index <= collection.entries.length; index++) voidDashes(collection, index);
};
