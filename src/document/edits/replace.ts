import { keepingColumns } from '../habits/alignment.js';
import type { Report } from './syntax.js';
import { type Entry, isDirect, isItem, isRoot } from '../tree/nodes.js';
import { claimBelow } from '../blocks/ownership.js';
import type { Place } from '../tree/place.js';
import { kindOf, without } from '../basics/values.js';
import { Carried, contentsOf, detachedCopy, innerComments, triviaComments } from './carried.js';
import { carryComments } from './comments.js';
import { restore, takeOut } from './remove.js';
import { fill, fillWithCopy, fits, syntaxOf, unpacking } from './write.js';

/** Gives a place another value. The comments above and beside it stay; those inside the old value are dropped. */
export function replace(place: Place, value: unknown, report: Report): void {
  if (isItem(place.name) && place.parent && place.entry.layout === 'section') {
    const { root, path } = place;
    if (syntaxOf(place).accommodate?.(place.parent, value, report)) return replace(root.at(path)!, value, report);
  }
  const { key } = place;
  const { entry } = key;
  const wouldMerge = place.keys.length > 1 && entry.parent.syntax.merges && kindOf(contentsOf(value)) === 'map';
  const isSpread = value instanceof Carried && value.place.keys.some((one) => one.entry.layout === 'section');
  if (
    !isRoot(entry) &&
    (!isDirect(key) ||
      entry.layout === 'section' ||
      wouldMerge ||
      (isSpread && typeof place.name === 'string' && !entry.parent.bracketed))
  ) {
    return rewrite(place, value, report);
  }

  claimBelow(entry);
  for (const comment of without(
    innerComments(entry),
    innerComments({ ...entry, kind: 'scalar', value: '', body: '', children: undefined }),
  )) {
    report.droppedComments.push(comment);
  }
  keepingColumns(entry, () => {
    const props = entry.props;
    if (entry.kind !== 'scalar') Object.assign(entry, { kind: 'scalar', value: '', body: '', children: undefined });
    fillInPlace(place, entry, value, report);
    const tag = /![^\s,]*/.exec(props)?.[0];
    if (tag && !entry.props.includes(tag))
      report.warnings.push(`The tag ${tag} does not suit the new value, and was removed`);
  });
}

function fillInPlace(place: Place, entry: Entry, value: unknown, report: Report, like?: Entry): void {
  if (!(value instanceof Carried)) return fill(place, entry, value, report, like);
  const source = value.soleEntry;
  if (source && source.layout !== 'section' && place.parent && fits(value, place.parent, [place.name], {})) {
    return fillWithCopy(place, entry, detachedCopy(source), report);
  }
  unpacking(value, entry.parent.syntax, report, (contents, original) => {
    fill(place, entry, contents, report, original);
    return place;
  });
}

/** For a value that is spread over headers or dotted keys: they go, and the new value is written where it belongs. */
function rewrite(place: Place, value: unknown, report: Report): void {
  const { root } = place;
  const path = place.path;
  const siblings = place.parent!.children;
  const index = siblings.indexOf(place);
  const position = { after: siblings[index - 1], before: siblings[index + 1] };
  const main = detachedCopy(place.mainEntry);
  const kept = triviaComments(`${main.before}${main.after}`, main.parent.syntax);
  for (const comment of without(Carried.from(place, undefined, false).comments, kept))
    report.droppedComments.push(comment);
  takeOut(place);
  restore(place, value, report, position);
  carryComments(root.at(path)!.mainEntry, { ...main, below: '' }, [], report);
}
