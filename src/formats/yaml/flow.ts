/** Flow or block: which a value can be, and which its neighbours suggest. */
import { entriesOf, fingerprint, kindOf } from '../../document/basics/values.js';
import { carries } from '../../document/edits/carried.js';
import { keepsToOneLine } from '../../document/habits/brackets.js';
import { voteNear } from '../../document/habits/vote.js';
import { type Entry, isListItem, isRoot } from '../../document/tree/nodes.js';
import { valueText } from '../../document/tree/print.js';
import { isPlainText } from './spell.js';

const SHORT = 60;

export function fitsFlow({ kind, layout, value }: Entry): boolean {
  return layout === 'inline' && (kind !== 'scalar' || /^["'*]/.test(value) || isPlainText(value, true));
}

/** Whether a value would still parse under another key: it has its braces, and its later lines are indented. */
export function standsAlone(source: Entry): boolean {
  const text = valueText(source);
  if (source.kind === 'map' && !(text.startsWith('{') && text.endsWith('}'))) return false;
  const depth = source.indent.length;
  const isCollection = source.kind !== 'scalar';
  const later = text.split('\n').slice(1);
  return later.every((line, index) => {
    const column = line.search(/[^ ]/);
    const isClosing = index === later.length - 1 && column === depth && line.length === depth + 1;
    return column > depth || !line.trim() || (isCollection && (isClosing || line[column] === '#'));
  });
}

const isOneLiner = (value: unknown): boolean =>
  kindOf(value) === 'scalar' && !(typeof value === 'string' && value.includes('\n'));

/** A short, flat collection goes in brackets where that is how its neighbours are written. */
export function prefersFlow(entry: Entry, contents: unknown): boolean {
  const isFlat = entriesOf(contents).every(([, child]) => isOneLiner(child)) && !carries(contents, () => true);
  if (isRoot(entry) || !isFlat || fingerprint(contents).length > SHORT) return false;
  return keepsToOneLine(entry) ?? false;
}

/** Whether a dash stands alone on its line although its first child could have been there. */
const hasLoneDash = ({ layout, kind, props, after }: Entry): boolean =>
  layout === 'block' && kind !== 'scalar' && !props && !after.trim();

export const prefersCompact = (entry: Entry): boolean =>
  isListItem(entry) &&
  !voteNear(entry, (other) => (other.layout === 'compact' ? false : hasLoneDash(other) || undefined));
