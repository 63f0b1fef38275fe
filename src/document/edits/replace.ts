import { OWN_VALUE } from '../basics/nest-keys.js';
import { childOf, isCommonScalar, isMap, kindOf, without } from '../basics/values.js';
import { textOf } from '../blocks/block.js';
import { claimBelow } from '../blocks/ownership.js';
import { readBlocks } from '../blocks/read-blocks.js';
import { keepingColumns } from '../habits/alignment.js';
import { innerComments } from '../tree/contents.js';
import { type Entry, isDirect, isRoot, remember } from '../tree/nodes.js';
import type { PathNode } from '../tree/path-node.js';
import { isItem } from '../tree/spans.js';
import { copyComments } from './comments.js';
import { Fragment, contentsOf, detachedCopy, hasFragment, hasFragmentComments } from './fragment.js';
import { releaseInnerMarkers, releaseMarkers } from './markers.js';
import { restore, takeOut } from './remove.js';
import type { Context, Syntax } from './syntax.js';
import { fill, fillWithCopy, fits, unpacking } from './write.js';

/** Changes a string only where it differs, if that keeps anything which writing it anew would not. */
export function amend({ entry, key }: PathNode, old: unknown, value: unknown, { spelling }: Syntax): boolean {
  if (typeof old !== 'string' || typeof value !== 'string' || !isDirect(key)) return false;
  // Most strings are spelled as their value, between quotes, and have nothing else to keep.
  if (/^["']/.test(entry.value) && entry.value.slice(1, -1) === old && !entry.parent.file.grammar.valuesAreText)
    return false;
  return keepingColumns(entry, () => !!spelling.amendString?.(entry, old, value));
}

/** Gives a node another value. The comments above and beside it stay; those inside the old value are dropped. */
export function replace(node: PathNode, value: unknown, context: Context, takesLines?: boolean): void {
  if (isItem(node.name) && node.parent && node.entry.layout === 'section') {
    const { root, path } = node;
    if (context.nesting.accommodate?.(node.parent, value, context)) return replace(root.at(path)!, value, context);
  }
  const { key } = node;
  const { entry } = key;
  const wouldMerge = node.keys.length > 1 && context.file.grammar.merges && kindOf(contentsOf(value)) === 'map';
  // A table on one line has no room for comments.
  const needsHeader = (): boolean =>
    isMap(value) &&
    !entry.parent.bracketed &&
    (takesLines ?? hasFragmentComments(value)) &&
    context.nesting.formOf?.(node.parent!, [node.name], value, { takesLines }) === 'section';
  const isSpread = value instanceof Fragment && (value.node.keys.length > 1 || value.node.first.layout === 'section');
  if (
    !isRoot(entry) &&
    (!isDirect(key) ||
      entry.layout === 'section' ||
      wouldMerge ||
      needsHeader() ||
      (context.file.grammar.dottedKeys && typeof node.name === 'string' && childOf(value, OWN_VALUE) !== undefined) ||
      (context.file.grammar.valuesAreText && kindOf(contentsOf(value)) !== 'scalar') ||
      (isSpread && typeof node.name === 'string' && (!entry.parent.bracketed || context.file.grammar.optionalCommas)))
  ) {
    return rewrite(node, value, context, takesLines);
  }

  if (!isWordForWord(entry, value)) clearComments(entry, context);
  keepingColumns(entry, () => {
    if (entry.kind !== 'scalar') Object.assign(entry, { kind: 'scalar', value: '', body: '', children: undefined });
    fillInPlace(node, entry, value, context, takesLines);
  });
}

/** One line's scalar that gives way to another changes no lines, and has no comment inside. */
const isWordForWord = (entry: Entry, value: unknown): boolean =>
  isCommonScalar(value) &&
  !String(value).includes('\n') &&
  entry.kind === 'scalar' &&
  !entry.props &&
  !entry.body &&
  /^[^\n#]+$/.test(entry.value);

/** Keeps the comments below an entry and the markers in it, and reports the others that go with its value. */
function clearComments(entry: Entry, { report }: Context): void {
  claimBelow(entry);
  releaseInnerMarkers(entry);
  const kept = innerComments({ ...entry, kind: 'scalar', value: '', body: '', children: undefined });
  for (const comment of without(innerComments(entry), kept)) report.droppedComments.push(comment);
}

function fillInPlace(node: PathNode, entry: Entry, value: unknown, context: Context, takesLines?: boolean): void {
  if (!(value instanceof Fragment)) return fill(node, entry, value, context, undefined, takesLines);
  const source = value.soleEntry;
  if (source && source.layout !== 'section' && node.parent && fits(value, node.parent, [node.name], {}, context)) {
    return fillWithCopy(node, entry, detachedCopy(source), context);
  }
  unpacking(value, context, (contents, original) => {
    fill(node, entry, contents, context, original);
    return node;
  });
}

/** For a value that is spread over headers or dotted keys: they go, and the new value is written where it belongs. */
function rewrite(node: PathNode, value: unknown, context: Context, takesLines?: boolean): void {
  const { root } = node;
  const path = node.path;
  // An item that only this value spells, as `a[0].b` does, goes with it and has to come back in its place.
  let [outer, whole] = [node, value];
  const spellsParent = ({ parent, keys }: PathNode): boolean =>
    parent!.names.some(isItem) && parent!.keys.length === keys.length && !parent!.keys.some(isDirect);
  for (; spellsParent(outer); outer = outer.parent!) whole = isItem(outer.name) ? [whole] : { [outer.name]: whole };
  const siblings = outer.parent!.children;
  const index = siblings.indexOf(outer);
  const position = { after: siblings[index - 1], before: siblings[index + 1], takesLines };
  claimBelow(node.mainEntry);
  releaseInnerMarkers(node.mainEntry);

  const main = detachedCopy(node.mainEntry);
  releaseMarkers([main]);
  // The comments on a child's header are that child's, if the new value tells the children apart.
  if (!node.keys.some(isDirect) && hasFragment(value, () => true)) {
    Object.assign(main, { before: '', after: '', below: '' });
    remember(main, { ownLines: '' });
  }
  const closers = textOf(readBlocks(main.below, context.file).filter(({ kind }) => kind === 'marker'));
  const kept = context.file.commentsBetween(`${main.before}${main.after}\n${closers}`);
  for (const comment of without(Fragment.from(node, undefined, 'moved').comments, kept))
    context.report.droppedComments.push(comment);
  takeOut(node, context);
  restore(outer, whole, context, position);
  copyComments(root.at(path)!.mainEntry, { ...main, below: closers }, [], context);
}
