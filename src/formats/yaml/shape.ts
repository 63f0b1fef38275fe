/** How an entry is laid out around its value: on the key's line, below it, or drawn up beside a dash. */
import { EmendError } from '../../document/basics/errors.js';
import { claimBelow } from '../../document/blocks/ownership.js';
import { toInlineRoot } from '../../document/edits/bracket-spelling.js';
import { putAbove } from '../../document/edits/comments.js';
import { childOffset } from '../../document/habits/indentation.js';
import { isBlank, reindent, reindentLines } from '../../document/tree/lines.js';
import { type Entry, indentOf, isListItem, isRoot } from '../../document/tree/nodes.js';
import { open } from '../../document/tree/path-node.js';
import { bodyText } from '../../document/tree/print.js';
import { walk } from '../../document/tree/walk.js';
import { anchorIn, propsOf, tagIn } from './props.js';

const INDICATOR = /^(?:\s|#[^\n]*\n)*[:-]/;

/** The separator up to its `:` or `-`, which is added where a key had none. */
function indicatorOf(entry: Entry): string {
  const found = INDICATOR.exec(entry.separator)?.[0];
  if (found || isListItem(entry)) return found ?? '';
  const isExplicit = entry.keys[0]!.lead.startsWith('?') && !entry.parent.bracketed;
  return isExplicit ? `${entry.parent.file.eol}${indentOf(entry)}:` : ':';
}

/** Spaces the separator and the props to suit what follows them on the line: a value, or nothing. */
function space(entry: Entry, hasValue: boolean): void {
  const props = entry.props.trimEnd();
  entry.props = props && hasValue ? (props === entry.props ? `${props} ` : entry.props) : props;
  const indicator = indicatorOf(entry);
  const rest = entry.separator.slice(indicator.length);
  entry.separator = indicator + (!indicator || !(hasValue || props) ? '' : rest || ' ');
}

/** Brings a value that started on a later line back to the key's, and puts the comments on the way above. */
function drawUp(entry: Entry): void {
  const indicator = indicatorOf(entry);
  const between = entry.separator.slice(indicator.length) + entry.props;
  if (!between.includes('\n')) return;
  putAbove(entry, entry.parent.file.commentsBetween(between.replace(/(#[^\n]*)|[!&]\S*/g, '$1')));
  Object.assign(entry, { separator: indicator, props: propsOf(anchorIn(entry.props), tagIn(entry.props)) });
}

export function setTag(entry: Entry, tag: string | undefined): void {
  if (tag === tagIn(entry.props)) return;
  drawUp(entry);
  entry.props = propsOf(anchorIn(entry.props), tag);
}

export function setAnchor(entry: Entry, anchor: string | undefined): void {
  drawUp(entry);
  entry.props = propsOf(anchor, tagIn(entry.props));
  if (entry.layout === 'compact' && anchor) Object.assign(entry, { layout: 'block', eol: entry.parent.file.eol });
  space(entry, entry.layout === 'compact' || entry.value !== '' || !!entry.children?.bracketed);
}

/** Gives an entry a value that starts on its line. Comments that are left from a block go below. */
export function setInline(entry: Entry, value: string, body?: string): void {
  toInlineRoot(entry);
  if (entry.layout !== 'inline') {
    if (entry.kind !== 'scalar') entry.below = bodyText(entry) + entry.below;
    if (isBlank(entry.below)) entry.below = '';
    entry.eol ||= entry.parent.file.eol;
  }
  if (body !== undefined || !value) drawUp(entry);
  Object.assign(entry, {
    layout: body === undefined ? 'inline' : 'block',
    value,
    body: body ?? '',
    children: undefined,
  });
  space(entry, value !== '');
  if (isRoot(entry) && /\S$/.test(entry.indent)) entry.indent += ' ';
}

/** Readies an entry for a block of children. An item's first child shares its line, if `compact` and nothing else does. */
export function setBlock(entry: Entry, compact: boolean, mayHandDown = false): void {
  if (isRoot(entry)) return toBareRoot(entry);
  claimBelow(entry);
  drawUp(entry);
  const body = entry.below;
  Object.assign(entry, {
    layout: 'block',
    value: '',
    body,
    below: '',
    children: undefined,
    eol: entry.eol || entry.parent.file.eol,
  });
  const isCompact = compact && isListItem(entry) && !entry.props && (mayHandDown || isBlank(entry.after));
  if (isCompact)
    Object.assign(entry, {
      layout: 'compact',
      after: entry.after.trimEnd(),
      eol: '',
      separator: /^- +$/.test(entry.separator) ? entry.separator : '- ',
    });
  else space(entry, false);
}

/** The comment on the line of an item that has become compact goes to the child that is on that line now. */
export function handDownComment(item: Entry): void {
  if (item.layout !== 'compact' || !item.after) return;
  let first = item;
  while (first.layout === 'compact') first = open(first).entries[0]!;
  if (first.after.trim() || first.value.includes('\n')) putAbove(item, [item.after.trim()]);
  else first.after = item.after;
  item.after = '';
}

function toBareRoot(root: Entry): void {
  if (root.layout === 'bare') return;
  const head = (root.indent + root.props).trimEnd();
  const line = head ? head + root.after : root.after.trim();
  const above = root.before + (line && line + root.eol);
  // Comments that came before `{}` are the document's own lines again, so that new keys can go among them.
  const start = above.search(/(?<![^\n])(?:[ \t]*(?:#[^\r\n]*)?\r?\n)*$/);
  Object.assign(root, { layout: 'bare', indent: '', props: '', value: '', after: '', eol: '', children: undefined });
  Object.assign(root, { before: above.slice(0, start), body: above.slice(start) });
}

/** Read as a placeholder, `{{ include "x" . | nindent 4 }}` would move and go on writing in column 4. */
function refuseStatements(source: Entry): void {
  const isStatement = ({ kind, layout, value }: Entry): boolean =>
    kind === 'scalar' && layout === 'inline' && /^\{\{.*\|\s*n?indent\s+\d/s.test(value);
  const text = source.value + source.body;
  if (!text.includes('indent')) return;
  const statement = [...walk({ ...source, children: undefined }, /indent/)].find(isStatement);
  if (statement)
    throw new EmendError(
      'UNSUPPORTED_VALUE',
      `${statement.value} writes in a fixed column, and cannot move; read the file as a template (--template)`,
    );
}

const childIndentOf = (source: Entry): string => /^ *(?=[^\s#])/m.exec(source.body)![0];

/** Gives `entry` the value of `source`, a detached copy, as text. */
export function copyValue(entry: Entry, source: Entry): void {
  const { file } = entry.parent;
  const indent = indentOf(entry);
  if (indent !== source.indent) refuseStatements(source);
  const shift = (text: string): string => reindent(text, source.indent, indent, file);
  const isSameRole = isListItem(entry) === isListItem(source) && entry.parent.bracketed === source.parent.bracketed;
  const ownAnchor = anchorIn(entry.props);
  drawUp(entry);
  entry.props = shift(source.props);
  if (ownAnchor && !anchorIn(entry.props) && source.value[0] !== '*') entry.props = `&${ownAnchor} ${entry.props}`;

  const gap = source.separator.slice(indicatorOf(source).length);
  const isBlock = source.kind !== 'scalar' && source.layout !== 'inline';
  entry.kind = 'scalar';
  if (!isBlock) {
    const props = entry.props;
    entry.props = '';
    setInline(
      entry,
      shift(source.value),
      source.layout === 'inline' ? undefined : reindentLines(source.body, source.indent, indent, file),
    );
    entry.props = props;
    if (isSameRole && gap.includes('\n')) entry.separator = indicatorOf(entry) + shift(gap);
    space(entry, entry.value !== '');
    entry.kind = source.kind;
    return;
  }

  if (source.layout === 'compact' && isSameRole && isListItem(entry)) entry.separator = source.separator;
  const props = entry.props;
  entry.props = propsOf(anchorIn(props), tagIn(props));
  setBlock(entry, !isSameRole || source.layout === 'compact');
  if (props.includes('#')) entry.props = props.trimEnd();
  entry.kind = source.kind;
  const from = childIndentOf(source);
  const keepsOffset = isSameRole && source.layout === 'block';
  const to = indent + (keepsOffset ? from.slice(source.indent.length) : childOffset(entry));
  entry.body = reindentLines(source.body, from, to, file) + entry.body;
}
