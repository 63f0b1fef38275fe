/**
 * Spring Boot parts a file into documents at `#---`, mostly one for each profile. Each such line is an entry that no
 * path leads to. No key goes from one document to another, and no edit makes or voids such a line.
 */
import type { Path } from '../../document/basics/types.js';
import { textOf } from '../../document/blocks/block.js';
import { pinOwnLines, splitBefore } from '../../document/blocks/ownership.js';
import { detach } from '../../document/edits/detach.js';
import { targetOf } from '../../document/edits/edit.js';
import { Fragment, fragmentComments } from '../../document/edits/fragment.js';
import type { Nesting, Syntax } from '../../document/edits/syntax.js';
import { isBlank, withoutTrailingBlankLines } from '../../document/tree/lines.js';
import { type Collection, type Entry, depthOf, isListItem, remember } from '../../document/tree/nodes.js';
import { type PathNode, open } from '../../document/tree/path-node.js';
import { keyText } from '../../document/tree/print.js';
import { isItem } from '../../document/tree/spans.js';
import type { EditInFile, Wrapper } from '../lines/links.js';
import { scan } from '../lines/scan.js';
import { PROPERTIES } from './dialect.js';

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

/** The document of each entry. */
function documentsOf({ entries }: Collection): Map<Entry, number> {
  let document = 0;
  return new Map(entries.map((entry) => [entry, isDivider(entry) ? ++document : document]));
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

const sharedDepth = (a: Entry, b: Entry): number => {
  const depth = a.keys.findIndex(({ name }, at) => name !== b.keys[at]?.name);
  return depth < 0 ? a.keys.length : depth;
};

/** Puts an entry after its nearest relative in another document, or last. */
function relocate(entry: Entry, document: number, syntax: Syntax): void {
  const collection = entry.parent;
  pinOwnLines(entry);
  detach(entry, '', syntax);
  const { entries } = collection;
  const documents = documentsOf(collection);
  const others = entries.filter((other) => documents.get(other) === document);
  const most = others.reduce((depth, other) => Math.max(depth, sharedDepth(entry, other)), 0);
  const index = entries.indexOf(others.findLast((other) => sharedDepth(entry, other) === most)!) + 1;
  entry.before = (index ? '' : entries[0]!.before) + entry.history.ownLines;
  if (!index) entries[0]!.before = '';
  entries.splice(index, 0, entry);
  remember(entry, { isPinned: false });
  for (const at of [index, index + 1]) syntax.spelling.mend!(collection, at);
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
  const before = documentsOf(collection);
  const documentsAt = (node: PathNode | undefined): number[] => node?.keys.map(({ entry }) => before.get(entry)!) ?? [];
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

  const after = documentsOf(collection);
  const arrived = collection.entries.filter((entry) => !before.has(entry));
  const conditions = collection.entries.filter((entry) => before.has(entry) && CONDITION.test(entry.keys[0]!.text));
  const isConditional = (document: number): boolean => conditions.some((entry) => after.get(entry) === document);
  const isChosen = edit.op === 'add' && !!(edit.placement.before ?? edit.placement.after);
  const home = [...after].find(([entry, own]) => before.has(entry) && !isDivider(entry) && !isConditional(own))?.[1];
  const foreign = 'value' in edit && edit.value instanceof Fragment && edit.value.file !== context.file && edit.value;
  if (foreign && hasDashes(foreign.file.text) && new Set(arrived.map(keyText)).size < arrived.length)
    warn(target, 'had a value for it in each of several #--- documents, and these are now in one');
  arrived.forEach((entry, index) => {
    // An entry that is no longer commented out stays where it was.
    if (foreign && entry.before.trimEnd().endsWith(keyText(entry) + entry.separator + entry.value)) return;
    const own = after.get(entry)!;
    const origin = origins.length === arrived.length ? origins[index] : origins.at(-1);
    const wanted = origin ?? (isChosen || !isConditional(own) ? own : (home ?? 0));
    if (origin === undefined && isConditional(wanted))
      warn(target, 'reads it only where the condition of its #--- document holds');
    if (wanted === own) return;
    relocate(entry, wanted, context);
    root.reset();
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
  collection.entries.forEach((entry, index) => isDivider(entry) && clearDivider(collection, index));
  for (let index = 0; index <= collection.entries.length; index++) voidDashes(collection, index);
};
