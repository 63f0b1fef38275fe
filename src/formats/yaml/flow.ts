/** Flow or block: which a value can be, and which its neighbours suggest. */
import { entriesOf, fingerprint, kindOf } from '../../document/basics/values.js';
import { hasFragment } from '../../document/edits/fragment.js';
import { isSpread, keepsToOneLine } from '../../document/habits/brackets.js';
import { neighbours, voteNear } from '../../document/habits/vote.js';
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

const isOneLiner = (value: unknown): boolean =>
  kindOf(value) === 'scalar' && !(typeof value === 'string' && value.includes('\n'));

const isFlat = (value: unknown): boolean => entriesOf(value).every(([, child]) => isOneLiner(child));

const nestsOnOneLine = (entry: Entry): boolean =>
  entry.kind !== 'scalar' && entry.layout === 'inline' && !isSpread(entry) && /.[[{]/.test(valueText(entry));

/** A short, flat collection goes in brackets where its neighbours are; so does an item of two levels, if they have two. */
export function prefersFlow(entry: Entry, contents: unknown): boolean {
  if (isRoot(entry) || hasFragment(contents, () => true)) return false;
  const mayNest = (): boolean =>
    isListItem(entry) &&
    entriesOf(contents).every(([, child]) => isOneLiner(child) || (kindOf(child) !== 'scalar' && isFlat(child))) &&
    neighbours(entry).some(nestsOnOneLine);
  return (isFlat(contents) || mayNest()) && fingerprint(contents).length <= SHORT && !!keepsToOneLine(entry);
}

/** Whether a dash stands alone on its line although its first child could have been there. */
const hasLoneDash = ({ layout, kind, props, after }: Entry): boolean =>
  layout === 'block' && kind !== 'scalar' && !props && !after.trim();

export const prefersCompact = (entry: Entry): boolean =>
  isListItem(entry) &&
  !voteNear(entry, (other) => (other.layout === 'compact' ? false : hasLoneDash(other) || undefined));
