/** Flow or block: which a value can be, and which its neighbours suggest. */
import { entriesOf, mapChildren } from '../../document/basics/values.js';
import { Fragment, contentsOf, hasFragment } from '../../document/edits/fragment.js';
import { keepsToOneLine } from '../../document/habits/brackets.js';
import { habitNear } from '../../document/habits/vote.js';
import { type Entry, isListItem, isRoot } from '../../document/tree/nodes.js';
import { valueText } from '../../document/tree/print.js';
import { dialectOf } from './dialect.js';
import { staysPlain } from './spell.js';

const SHORT = 60;

export function fitsFlow({ kind, layout, value }: Entry): boolean {
  return layout === 'inline' && (kind !== 'scalar' || /^["'*]/.test(value) || staysPlain(value, true));
}

/** Whether a value would still parse under another key: it has its braces, and its later lines are indented. */
export function standsAlone(source: Entry): boolean {
  const text = valueText(source);
  if (source.kind === 'map' && !(text.startsWith('{') && text.endsWith('}'))) return false;
  // YAML 1.1 lets brackets and quotes go on in any column.
  if (dialectOf(source.parent.file.options) === '1.1' && /^["'[{]/.test(text)) return true;
  const depth = source.indent.length;
  const isCollection = source.kind !== 'scalar';
  const later = text.split('\n').slice(1);
  return later.every((line, index) => {
    const column = line.search(/[^ ]/);
    const isClosing = index === later.length - 1 && column === depth && line.length === depth + 1;
    return column > depth || !line.trim() || (isCollection && (isClosing || line[column] === '#'));
  });
}

const hasLineBreak = (value: unknown): boolean =>
  typeof value === 'string' ? value.includes('\n') : entriesOf(value).some(([, child]) => hasLineBreak(child));

const needsLines = ({ soleEntry, comments, file }: Fragment): boolean =>
  file.grammar.name !== 'YAML' || soleEntry?.kind !== 'scalar' || comments.length > 0 || !fitsFlow(soleEntry);

/** A collection goes in brackets where its likes are. */
export function prefersFlow(entry: Entry, contents: unknown): boolean {
  if (isRoot(entry) || hasFragment(contents, needsLines)) return false;
  const values = mapChildren(contents, contentsOf);
  return !!keepsToOneLine(entry, values, SHORT) && !hasLineBreak(values);
}

/** Whether a dash stands alone on its line although its first child could have been there. */
const hasLoneDash = ({ layout, kind, props, after }: Entry): boolean =>
  layout === 'block' && kind !== 'scalar' && !props && !after.trim();

export const prefersCompact = (entry: Entry): boolean =>
  isListItem(entry) &&
  !habitNear(entry, (other) => (other.layout === 'compact' ? false : hasLoneDash(other) || undefined));
