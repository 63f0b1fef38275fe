/** Maps that are written only as a part of longer keys, as TOML, HOCON, .properties and `dottedKeys` have them. */
import { OWN_VALUE } from '../../document/basics/nest-keys.js';
import { isEmptyCollection, isMap } from '../../document/basics/values.js';
import { type Form, type Neighbours, defaultPoint, pointWithin } from '../../document/edits/insertion-point.js';
import type { Nesting } from '../../document/edits/syntax.js';
import { Tally } from '../../document/habits/tally.js';
import { type Key, depthOf, isDirect } from '../../document/tree/nodes.js';
import type { PathNode } from '../../document/tree/path-node.js';
import { type Name, isItem } from '../../document/tree/spans.js';

const isDottedMap = (node: PathNode): boolean => !node.keys.some(isDirect);

/** Among dotted keys, a new map is dotted keys too. */
export function dottedForm(parent: PathNode, names: readonly Name[], value: unknown, near: Neighbours): Form {
  if (!isMap(value) || isEmptyCollection(value) || isItem(names.at(-1)!)) return 'value';
  if (near.within === 'dotted' || isDottedMap(parent)) return 'dotted';
  const forms = new Tally<Form>();
  let count = 0;
  for (const member of [near.after, near.before]) if (member?.kind === 'map') return formIn(member);
  for (const member of parent.members) {
    if (member.kind === 'map') forms.add(formIn(member));
    if (++count > 200) break;
  }
  return forms.lead ? forms.leader! : 'value';
}

const formIn = (map: PathNode): Form => (isDottedMap(map) ? 'dotted' : 'value');

/** Whether a key that has dots already only needs others: its new parent is one that it is below now. */
function respellsInPlace(
  source: PathNode,
  parent: PathNode,
  names: readonly Name[],
  { before, after }: Neighbours,
): boolean {
  if (before || after || isItem(source.name) || names.some(isItem)) return false;
  const depth = source.names.length;
  const isBelowParent = parent.names.every((name, level) => source.names[level] === name);
  const spellsTheWay = (key: Key): boolean => depth - depthOf(key) - 1 <= Math.min(parent.names.length, depth - 1);
  return isBelowParent && source.keys.every((key) => key.entry.keys.length > 1 && spellsTheWay(key));
}

const isPattern = (name: Name | undefined): boolean => typeof name === 'string' && /[*?/]/.test(name);
const isScope = (name: Name | undefined): boolean => typeof name === 'string' && /^\[.*\]$/.test(name);

/** A pattern such as `*.md` is one key of a setting's value, and a scope such as `[python]` holds whole settings. */
function formByNames(path: readonly Name[], keys: readonly string[]): Form | undefined {
  if (isScope(path.at(-1))) return 'value';
  if (path.some(isPattern)) return 'dotted';
  if (keys.some((key) => isPattern(key) || isScope(key))) return 'value';
  return isScope(path.at(-2)) ? 'dotted' : undefined;
}

/** How keys nest at their dots in a format whose own nesting is `base`. Without that, nothing nests otherwise. */
export function dottedNesting(base?: Nesting): Nesting {
  return {
    formOf(parent, names, value, near) {
      const isForced = !base || (isMap(value) && Object.hasOwn(value, OWN_VALUE)) || names.length > 1;
      const form = dottedForm(parent, names, value, isForced ? { within: 'dotted' } : near);
      const isPlainMap =
        base && isMap(value) && !isEmptyCollection(value) && !Object.hasOwn(value, OWN_VALUE) && !isItem(names.at(-1)!);
      return (isPlainMap && formByNames([...parent.names, ...names], Object.keys(value))) || form;
    },
    movesInPlace: (source, parent, names, near) =>
      respellsInPlace(source, parent, names, near) ||
      (!base &&
        !near.before &&
        !near.after &&
        (!parent.parent || parent.names[0] === source.names[0]) &&
        !names.some(isItem)),
    fits(fragment, parent, names, near) {
      const { keys } = fragment.node;
      const rests = keys.map((key) => key.entry.keys.slice(depthOf(key) + 1).map(({ name }) => name));
      if (isItem(names.at(-1)!)) return !!fragment.soleEntry && !!base?.fits(fragment, parent, names, near);
      const areDistinct = new Set(rests.map((rest) => JSON.stringify(rest.filter(Boolean)))).size === keys.length;
      return !base || (areDistinct && keys.every(({ entry }) => base.fits(fragment.only(entry), parent, names, near)));
    },
    insertionPointFor(parent, near) {
      if (near.before || near.after || near.point) return defaultPoint(parent, near);
      // Without a base no definition overrides a map, so its many keys need no search.
      return { ...(base ? defaultPoint(parent, near) : pointWithin(parent.key)), side: 'last' };
    },
  };
}
