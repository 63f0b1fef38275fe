/** Gives parts their values. The data have the last word: references are written out, and what is overridden goes. */
import { OWN_VALUE } from '../basics/nest-keys.js';
import type { Path } from '../basics/types.js';
import { childOf, entriesOf, equal, fingerprint, groupBy, isList, kindOf, valueAt } from '../basics/values.js';
import { describePath } from '../paths/path.js';
import { notesWithin, turnIntoNotes } from './notes.js';
import { type Part, type Warn, isCollection, isLive, newPart, partsIn, tagOf, withPaths } from './part.js';

const SHORT_LIST = 60;

const marksWithin = (part: Part): string[] => [...partsIn(part)].flatMap(({ marks }) => marks);
const definesNothing = ({ entry }: Part): boolean => !!entry?.parent.file.grammar.definesNothing?.(entry.value);

export class ValueResolver {
  /** The parts that aliases stand for, by the mark of the alias. */
  private readonly anchored = new Map<string, Part>();

  constructor(private readonly warn: Warn) {}

  resolveValues(part: Part, data: unknown, path: Path): void {
    const live = part.children.filter(isLive);
    for (const mark of part.marks) if (mark.startsWith('anchor &')) this.anchored.set(`alias *${mark.slice(8)}`, part);
    if (tagOf(part) && part.parent) return void (part.value = data);
    const [model] = this.modelsFor(part.marks);
    if (data === null && !live.length && part.parent) part.value = null;
    else if (model || part.kind !== kindOf(data) || (isList(data) && data.length !== live.length)) {
      part.above = part.above.concat(notesWithin(part));
      part.marks = marksWithin(part);
      fill(part, data, model);
    } else if (part.kind === 'scalar') part.value = data;
    else if (part.kind === 'list')
      live.forEach((item, at) => this.resolveValues(item, childOf(data, at), [...path, at]));
    else this.resolveMap(part, data, path);
    this.warnOfLinks(part.marks, data, path);
  }

  private modelsFor(marks: readonly string[]): Part[] {
    return marks.flatMap((mark) => this.anchored.get(mark) ?? []);
  }

  private warnOfLinks(marks: readonly string[], data: unknown, path: Path): void {
    // A substitution that has no value is reported when the target refuses it.
    if (data && typeof data === 'object' && kindOf(data) === 'scalar') return;
    for (const mark of new Set(marks.filter((one) => !/^(?:anchor|tag) /.test(one)))) {
      const isText = typeof data === 'string' && data.includes(mark.slice(mark.indexOf(' ') + 1));
      const fate = isText ? 'is now plain text' : 'is written out, and no longer follows its source';
      this.warn(path, `The ${mark} in ${describePath(path)} ${fate}`);
    }
  }

  private resolveMap(map: Part, data: unknown, path: Path): void {
    for (const name of gatherOwnValues(map, data)) {
      const at = [...path, name];
      this.warn(at, `${describePath(at)} has a value and longer keys too; the value is now under an empty key`);
    }
    const inForce = new Map(
      map.children.filter((one) => isLive(one) && !definesNothing(one)).map((one) => [one.name!, one]),
    );
    const inherited = entriesOf(data).filter(([name]) => !inForce.has(name as string));
    const takeInherited = (referents: Part[]): Part[] => {
      const models = new Map(referents.reverse().flatMap((referent) => [...liveByKey(referent)]));
      return inherited
        .splice(0)
        .map(([name, value]) => fill(newPart(map, name as string, 'scalar'), value, models.get(name)));
    };
    const children = withPaths(map, path).flatMap(([child, at]): Part[] => {
      if (!isLive(child)) return [child];
      const value = childOf(data, child.name!);
      if (value !== undefined && inForce.get(child.name!) === child) {
        this.resolveValues(child, value, at);
        return [child];
      }
      const marks = marksWithin(child);
      if (value === undefined && marks.some((mark) => mark.startsWith('alias '))) {
        this.warnOfLinks(marks, data, path);
        const above = [...child.above, ...(child.remark ? [child.remark.note] : []), ...notesWithin(child)];
        const merged = takeInherited(this.modelsFor(marks));
        const first = merged[0] ?? newPart(map, undefined, 'notes');
        return [Object.assign(first, { above: above.concat(child.below) }), ...merged.slice(1)];
      }
      const what = marks[0] ? `The ${marks[0]} in ${describePath(path)}` : `An overridden value of ${describePath(at)}`;
      this.warn(value === undefined ? path : at, `${what} became a comment`);
      turnIntoNotes(child, at);
      return [child, ...(value === undefined ? takeInherited([]) : [])];
    });
    map.children = takeInherited([]).concat(children);
  }
}

/** Where keys nest at their dots, `a` and `a.b` are one map, in which the value of `a` has an empty key. Returns such names. */
function gatherOwnValues(map: Part, data: unknown): string[] {
  const hasOwnValue = (part: Part): boolean => isLive(part) && valueAt(data, [part.name!, OWN_VALUE]) !== undefined;
  const gathered = new Set<Part>();
  for (const [first, ...others] of groupBy(map.children.filter(hasOwnValue), ({ name }) => name).values()) {
    if (!others.length) continue;
    const children = [first!, ...others].flatMap((one) =>
      one.kind === 'map' ? one.children : { ...one, name: OWN_VALUE },
    );
    for (const {
      kind,
      above,
      remark,
      below,
      children: [child],
    } of others) {
      if (kind === 'map' && child) child.above = above.concat(remark?.note ?? [], below, child.above);
    }
    if (first!.kind !== 'map') Object.assign(first!, newPart(map, first!.name, 'map'));
    first!.children = children;
    for (const other of others) gathered.add(other);
  }
  map.children = map.children.filter((child) => !gathered.has(child));
  return [...new Set(Array.from(gathered, ({ name }) => name!))];
}

const liveByKey = (part: Part | undefined): Map<string | number, Part> =>
  new Map(part?.children.filter(isLive).map((child, index) => [child.name ?? index, child]));

/** Gives a part the value of a reference, spelled as `model` has it. */
function fill(part: Part, data: unknown, model: Part | undefined): Part {
  const tag = model && tagOf(model);
  const models = liveByKey(model);
  part.kind = tag ? 'scalar' : kindOf(data);
  part.value = isCollection(part) ? undefined : data;
  part.text = model && equal(model.value, data) ? model.text : '';
  if (tag) part.marks = [...part.marks, tag];
  part.children = entriesOf(tag ? undefined : data).map(([key, child]) =>
    fill(newPart(part, typeof key === 'string' ? key : undefined, 'scalar'), child, models.get(key)),
  );
  part.isOneLine =
    model?.isOneLine ?? (isList(data) && !part.children.some(isCollection) && fingerprint(data).length < SHORT_LIST);
  return part;
}
