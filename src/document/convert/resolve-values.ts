/** Gives parts their values. The data have the last word: references are written out, and what is overridden goes. */
import { type Mark, distinctMarks } from '../basics/marks.js';
import { OWN_VALUE } from '../basics/nest-keys.js';
import type { Path } from '../basics/types.js';
import { childOf, entriesOf, equal, fingerprint, isList, kindOf } from '../basics/values.js';
import { lastKey } from '../tree/nodes.js';
import { notesWithin, turnIntoNotes } from './notes.js';
import { type Part, type Warn, isCollection, isLive, newPart, partsIn, tagOf, withPaths } from './part.js';

const SHORT_LIST = 60;

const marksWithin = (part: Part): Mark[] => [...partsIn(part)].flatMap(({ marks }) => marks);
const definesNothing = ({ entry }: Part): boolean => !!entry?.parent.file.grammar.definesNothing?.(entry.value);

export class ValueResolver {
  /** The parts that aliases stand for, by the name of their anchor. */
  private readonly anchored = new Map<string, Part>();

  constructor(private readonly warn: Warn) {}

  resolveValues(part: Part, data: unknown, path: Path): void {
    const live = part.children.filter(isLive);
    for (const mark of part.marks) if (mark.kind === 'anchor') this.anchored.set(mark.text.slice(1), part);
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

  private modelsFor(marks: readonly Mark[]): Part[] {
    return marks.flatMap(({ kind, text }) => (kind === 'alias' && this.anchored.get(text.slice(1))) || []);
  }

  private warnOfLinks(marks: readonly Mark[], data: unknown, path: Path): void {
    // A substitution that has no value is reported when the target refuses it.
    if (data && typeof data === 'object' && kindOf(data) === 'scalar') return;
    for (const mark of distinctMarks(marks.filter(({ kind }) => kind !== 'anchor' && kind !== 'tag'))) {
      const cause = typeof data === 'string' && data.includes(mark.text) ? 'text' : 'conversion';
      this.warn({ code: 'VALUE_WRITTEN_OUT', path, cause, marks: [mark] });
    }
  }

  private resolveMap(map: Part, data: unknown, path: Path): void {
    const own = map.children.find((child) => child.name === OWN_VALUE && isLive(child));
    if (own?.entry && !lastKey(own.entry).text) this.warn({ code: 'OWN_VALUE_NESTED', path });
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
      if (value === undefined && marks.some(({ kind }) => kind === 'alias')) {
        this.warnOfLinks(marks, data, path);
        const above = [...child.above, ...(child.remark ? [child.remark.note] : []), ...notesWithin(child)];
        const merged = takeInherited(this.modelsFor(marks));
        const first = merged[0] ?? newPart(map, undefined, 'notes');
        return [Object.assign(first, { above: above.concat(child.below) }), ...merged.slice(1)];
      }
      const [mark] = marks;
      this.warn({ code: 'NOT_CONVERTED', path: mark || value === undefined ? path : at, mark });
      turnIntoNotes(child, at);
      return [child, ...(value === undefined ? takeInherited([]) : [])];
    });
    map.children = takeInherited([]).concat(children);
  }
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
