/** Where a commented-out setting goes when it moves: into the deepest parent that the file has, live or commented out. */
import type { Path } from '../basics/types.js';
import { contentRange, paragraphEnd } from '../blocks/block.js';
import { type CommentedEntry, commentedAt, commentedIn } from '../blocks/commented-entries.js';
import { Gap } from '../blocks/gap.js';
import { claimBelow, gapAt, splitBefore } from '../blocks/ownership.js';
import { blockStep, childOffset } from '../habits/indentation.js';
import { indentOf, isDirect, isRoot, startsLine } from '../tree/nodes.js';
import type { PathNode } from '../tree/path-node.js';
import { valueText } from '../tree/print.js';
import type { SourceFile } from '../tree/source-file.js';
import type { KeyText, Name } from '../tree/spans.js';
import type { Commenting, Margin } from './commented-text.js';
import type { Context } from './syntax.js';
import { insertionPointFor, nameOf } from './write.js';

export interface CommentedDestination {
  gap: Gap;
  /** How many of the gap's blocks stay above it. */
  cut: number;
  margin: Margin;
  /** How much of the target's path is spelled there already, and by which keys if it has to repeat them. */
  depth: number;
  prefix: readonly KeyText[];
  /** Whether the rest of its parents go into a header above it. */
  needsHeader?: boolean;
  /** Whether an entry follows it between brackets. */
  needsComma?: boolean;
}

/** A level deeper, in the way that `example`, a setting inside another, shows. */
export function deeper({ outer, inner }: Margin, file: SourceFile, example?: CommentedEntry): Margin {
  const { blocks } = example?.gap ?? {};
  const movesMarker = example?.parent && blocks![example.index]!.indent > blocks![example.parent.index]!.indent;
  const step = blockStep(file);
  return movesMarker ? { outer: outer + step, inner } : { outer, inner: inner + step };
}

export function destinationFor(
  root: PathNode,
  to: Path,
  leaving: CommentedEntry,
  style: Commenting,
  context: Context,
): CommentedDestination | undefined {
  const [parent, rest] = root.nearest(to.slice(0, -1));
  const depth = to.length - 1 - rest.length;
  const isLeaving = ({ gap, index }: CommentedEntry): boolean =>
    gap.text === leaving.gap.text && index === leaving.index;
  for (let length = to.length - 1; length > depth; length--) {
    const holder = commentedAt(root, to.slice(0, length)).find(
      (one) => one.path.length === length && (one.setting.opens || one.setting.isHeader) && !isLeaving(one),
    );
    if (holder) return { ...inside(holder, leaving, style), depth: length, prefix: [] };
  }
  if (parent.kind === 'list' || rest.some((key) => typeof key === 'number')) return undefined;
  const destination = amongLive(parent, rest.map(nameOf), context);
  return destination && { ...destination, depth };
}

function inside(
  { gap, setting, index, end }: CommentedEntry,
  leaving: CommentedEntry,
  style: Commenting,
): Pick<CommentedDestination, 'gap' | 'cut' | 'margin'> {
  const { blocks } = gap;
  const cut = !setting.isHeader && end > index + 1 && blocks[end - 1]!.setting?.closes ? end - 1 : end;
  const child = blocks.slice(index + 1, cut).find((block) => block.setting);
  const margin = style.marginOf(child ?? blocks[index]!);
  return { gap, cut, margin: child || setting.isHeader ? margin : deeper(margin, gap.collection.file, leaving) };
}

function amongLive(
  parent: PathNode,
  names: readonly Name[],
  context: Context,
): Omit<CommentedDestination, 'depth'> | undefined {
  const { file, nesting } = context;
  const { entry } = parent;
  const at = (outer: string): Margin => ({ outer, inner: '' });
  if (isDirect(parent.key) && !isRoot(entry) && (entry.kind === 'scalar' || valueText(entry) === '{}')) {
    // Below `{}` it could not be uncommented.
    if (!file.grammar.indentNests || entry.kind !== 'scalar' || entry.value) return undefined;
    claimBelow(entry);
    const gap = Gap.below(entry);
    return { gap, cut: gap.blocks.length, margin: at(indentOf(entry) + blockStep(file)), prefix: [] };
  }
  const needsHeader = names.length > 0 && nesting.formOf?.(parent, names, { key: 0 }, {}) === 'section';
  const { collection, index, prefix } = insertionPointFor(parent, {}, needsHeader ? 'section' : 'value', context);
  if (collection.bracketed && !collection.eol) return undefined;
  const last = collection.entries[index - 1];
  // After an entry with no comma it could not be uncommented, so it goes above that one.
  if (collection.bracketed && !file.grammar.optionalCommas && last && !last.comma && startsLine(last)) {
    const gap = gapAt(collection, index - 1);
    return { gap, cut: splitBefore(last).free.length, margin: at(indentOf(last)), prefix, needsComma: true };
  }
  const gap = gapAt(collection, index);
  const { blocks, next, previous } = gap;
  const end = contentRange(blocks)[1];
  if (needsHeader) return { gap, cut: next ? 0 : end, margin: at(''), prefix, needsHeader };
  const [model, owner] = [previous ?? next, collection.owner!];
  const indent = model ? indentOf(model) : owner.layout === 'bare' ? '' : indentOf(owner) + childOffset(owner);
  // Below a commented-out header it would be that table's.
  const header = blocks.some(({ setting }) => setting?.isHeader)
    ? commentedIn(gap).find(({ setting }) => setting.isHeader)
    : undefined;
  const limit = next ? Math.min(paragraphEnd(blocks, 0), splitBefore(next).free.length) : end;
  return { gap, cut: Math.min(limit, contentRange(blocks.slice(0, header?.start))[1]), margin: at(indent), prefix };
}
