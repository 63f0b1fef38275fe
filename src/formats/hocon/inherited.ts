/** Gives a path entries of its own, where its value comes through a substitution or a concatenation. */
import type { Path } from '../../document/basics/types.js';
import { childOf, isList, isMap, raw, valueAt } from '../../document/basics/values.js';
import { replace } from '../../document/edits/replace.js';
import type { Site } from '../../document/edits/site.js';
import type { Context } from '../../document/edits/syntax.js';
import { addChild } from '../../document/edits/write.js';
import { describePath, samePath } from '../../document/paths/path.js';
import { type Entry, compareEntries, isDirect } from '../../document/tree/nodes.js';
import { open } from '../../document/tree/open.js';
import type { Place } from '../../document/tree/place.js';
import { substitutionText } from './spell.js';
import { type Substitution, onlySubstitutions, rewriteText, substitutionsIn } from './substitutions.js';

/** Whether a list's items are all in the tree, as they are in `data`. */
export function isSpelledOut(list: Place, data: readonly unknown[]): boolean {
  if (list.keys.some(({ entry }) => entry.value.includes('${?'))) list.reset();
  return list.kind === 'list' && list.children.length === data.length;
}

export class Inherited {
  constructor(
    private readonly root: Place,
    private readonly data: unknown,
    /** The data at a path, to be written into the file. */
    private readonly writable: (path: Path) => unknown,
    private readonly context: Context,
  ) {}

  /** With `mayOverride`, a value that a substitution supplies is left to be hidden by a later definition. */
  own(path: Path, mayOverride: boolean): void {
    let place: Place | undefined = this.root;
    for (const [level, key] of path.entries()) {
      if (!place) return;
      const at = path.slice(0, level);
      const holder = valueAt(this.data, at);
      if (isList(holder) && !isSpelledOut(place, holder)) place = this.writeOut(place, at);
      else if (typeof key === 'string' && (isMap(holder) || holder === undefined)) {
        const rest = path.slice(level);
        place = this.ownMap(place, at, key, mayOverride && rest.every((step) => typeof step === 'string'));
      }
      place = place.child(key);
    }
  }

  private ownMap(map: Place, path: Path, key: string, mayOverride: boolean): Place {
    const definitions = this.mergedDefinitions(map);
    if (!definitions) return this.writeOut(map, path);
    const opaque = definitions.filter((entry) => entry.kind === 'scalar');
    // `${base}` becomes `${base} {}`, which has room for keys.
    for (const entry of opaque) Object.assign(entry, { props: `${entry.value} `, value: '{}', kind: 'map' });
    if (opaque.length) map.reset();

    const supplies = ({ path: from }: Substitution): boolean =>
      !samePath(from, path) && childOf(valueAt(this.data, from), key) !== undefined;
    for (const entry of definitions.filter(({ props }) => substitutionsIn(props).some(supplies))) {
      const own = map.child(key)?.entry;
      const isHidden = own && compareEntries(own, entry) < 0;
      if (!mayOverride || isHidden) this.spellOut(map, path, entry);
    }
    return map;
  }

  /** The entries that add up to a map, or nothing if one of them is a concatenation that cannot be looked into. */
  private mergedDefinitions(map: Place): Entry[] | undefined {
    const merged: Entry[] = [];
    const isAlone = map.keys.every((key) => isDirect(key) && this.context.file.grammar.isDormant!(key.entry.value));
    for (const { entry } of map.keys.filter(isDirect).reverse()) {
      if (!isAlone && this.context.file.grammar.isDormant!(entry.value)) continue;
      const sources = entry.kind === 'scalar' ? onlySubstitutions(entry.value) : undefined;
      const isObject = sources?.some(({ path }) => isMap(valueAt(this.data, path))) || isAlone;
      if (entry.kind === 'scalar' && !sources && /^(?:\$\{[^}]*\}\s*)*\{/.test(entry.value)) return undefined;
      if (entry.kind !== 'map' && !isObject) break;
      merged.push(entry);
      if (isAlone) break;
    }
    return merged;
  }

  /** Turns `${base} {}` into `{ key = ${base.key} }`, so that each key can be edited alone and still follows its source. */
  private spellOut(map: Place, path: Path, entry: Entry): void {
    const sources = substitutionsIn(entry.props).filter(
      ({ path: from }) => !samePath(from, path) && isMap(valueAt(this.data, from)),
    );
    entry.props = rewriteText(entry.props, ({ text }) =>
      sources.some((source) => source.text === text) ? '' : text,
    ).trimStart();
    const inside = open(entry);
    const own = [...inside.entries];
    if (!own.length) this.context.spelling.makeRoom(entry, valueAt(this.data, path), true);
    const isReplaced = (name: string): boolean =>
      !isMap(valueAt(this.data, [...path, name])) &&
      own.some((field) => field.keys.length === 1 && field.keys[0]!.name === name && !field.value.includes('${'));
    for (const { path: from } of sources) {
      for (const name of Object.keys(valueAt(this.data, from) as object).filter((key) => !isReplaced(key))) {
        const site: Site = {
          collection: inside,
          index: inside.entries.length - own.length,
          prefix: [],
          side: 'before',
        };
        addChild(map, [name], raw(substitutionText([...from, name])), { site }, this.context);
      }
    }
    map.reset();
    this.warn(path);
  }

  private writeOut(place: Place, path: Path): Place {
    replace(place, this.writable(path), this.context);
    this.warn(path);
    return this.root.at(path)!;
  }

  private warn(path: Path): void {
    this.context.report.isWide = true;
    this.context.report.warnings.push(
      `${describePath(path)} was put together from other values, and is now written out`,
    );
  }
}
