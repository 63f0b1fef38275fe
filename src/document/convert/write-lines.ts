/** Writes parts in a format that has no brackets. Each value is written into an empty file, which shows its line and header. */
import { OWN_VALUE } from '../basics/nest-keys.js';
import type { ConfigDocument, Path } from '../basics/types.js';
import { type DataMap, childOf, entriesOf, equal, isMap, put, valueAt } from '../basics/values.js';
import { editorOf } from '../document.js';
import type { Syntax } from '../edits/syntax.js';
import type { Warning } from '../paths/warnings.js';
import { unsupportedIn } from '../tree/grammar.js';
import type { ImpliedKeys } from '../tree/implied-keys.js';
import { dataIn, refusalOf, refuse } from './fit.js';
import { notesWithin } from './notes.js';
import { Page } from './page.js';
import { type Note, type Part, type Warn, hasLine, isLive, withPaths } from './part.js';
import { numberText } from './speller.js';

interface Spelled {
  header: string;
  text: string;
  data: unknown;
  warnings: readonly Warning[];
}

/** Tells apart the sections that have one header, which are the items of a list. */
interface Occurrence {
  id: string;
  data: DataMap;
}

interface Section {
  header: string;
  above: Note[];
  /** Set while all that it holds is commented out. */
  commentPad: string | undefined;
  lines: { part: Part; text: string }[];
}

/** Returns the data that the page has. */
export function writeLines(
  root: Part,
  target: Syntax,
  page: Page,
  open: (text: string) => ConfigDocument,
  warn: Warn,
): unknown {
  const sections = new Map<string, Section>([
    ['', { header: '', above: root.above, commentPad: undefined, lines: [] }],
  ]);
  const data: DataMap = {};
  /** The comments of the maps that have no line so far. */
  let pending: Note[] = [];
  let latest = '';

  // The real page gets its lines only at the end, too late to stop a result that outgrows the limit.
  const made = new Page(target);
  const { impliedKeys } = target.file.grammar;
  const holdsSections = ({ kind, children }: Part, path: Path): boolean =>
    kind === 'list' &&
    children.every((child) => child.kind === 'map' || !hasLine(child)) &&
    !refusalOf(() => target.spelling.acceptAt?.(path, [{}, {}]));

  function visitSections(list: Part, path: Path): void {
    const maps = list.children.flatMap((item, index) => {
      const occurrence = { id: `\n${index}`, data: {} };
      visit(item, path, occurrence);
      return valueAt(occurrence.data, path) ?? [];
    });
    if (maps.length) put(data, path[0] as string, maps.length > 1 ? maps : maps[0]);
  }

  function visit(part: Part, path: Path, occurrence: Occurrence = { id: '', data }): void {
    const hasKeyForEachChild = part.kind === 'map' || (part.kind === 'list' && !!impliedKeys?.nameOfItem);
    if (part.children.some(hasLine) && (hasKeyForEachChild || holdsSections(part, path))) {
      pending = pending.concat(part.above, part.remark?.note ?? []);
      if (!hasKeyForEachChild) visitSections(part, path);
      else for (const [child, at] of withPaths(part, path)) visit(child, at, occurrence);
      sections.get(latest)!.lines.push({ part: { ...part, above: [], remark: undefined }, text: '' });
      return;
    }
    let spelled: Spelled | undefined;
    const reason =
      hasLine(part) &&
      refusalOf(() => {
        const own = spell(part, keysFor(path, impliedKeys), target, open);
        if (isLive(part) && !mergeInto(occurrence.data, own.data))
          throw unsupportedIn(target.file.grammar, 'two keys that it reads as one');
        spelled = own;
      });
    if (reason) refuse(part, path, reason, warn, path.length);
    else part.above = part.above.concat(notesWithin(part));
    if (spelled) made.count((spelled.header + occurrence.id === latest ? '' : spelled.header) + spelled.text);
    for (const warning of spelled && isLive(part) ? spelled.warnings : []) warn({ ...warning, path });
    latest = spelled ? spelled.header + occurrence.id : path.length > 1 && !pending.length ? latest : '';
    const section = sections.get(latest) ?? {
      header: spelled!.header,
      above: pending.splice(0),
      commentPad: part.commentPad,
      lines: [],
    };
    sections.set(latest, section);
    // An empty map is its header.
    if (spelled && !spelled.text) section.above = section.above.concat(part.above.splice(0), part.remark?.note ?? []);
    part.above = pending.splice(0).concat(part.above);
    section.lines.push({ part, text: spelled?.text ?? '' });
    if (spelled && isLive(part)) section.commentPad = undefined;
  }

  for (const [child, path] of withPaths(root, [])) visit(child, path);
  const coverOf = (pad: string | undefined) => (pad === undefined ? undefined : { indent: '', pad });
  for (const { header, above, commentPad, lines } of sections.values()) {
    page.setOff(above);
    if (header) page.entry(header, coverOf(commentPad));
    for (const { part, text } of lines) {
      page.notes(part.above, /^[ \t]*/.exec(text)![0]);
      if (text) page.entry(text, coverOf(part.commentPad), part.remark);
      page.notes(part.below, '');
    }
  }
  page.notes(root.below, '');
  return data;
}

/** `path` as the target has it: an own value is that of its key, and an index is a part of its list's name. */
function keysFor(path: Path, impliedKeys: ImpliedKeys | undefined): Path {
  const isOwnValue = path.length > 1 && path.at(-1) === OWN_VALUE && impliedKeys?.keepsOwnValues;
  return (isOwnValue ? path.slice(0, -1) : path).reduce<string[]>(
    (keys, key) =>
      typeof key === 'number' ? keys.with(-1, impliedKeys!.nameOfItem!(keys.at(-1)!, key)) : [...keys, key],
    [],
  );
}

function spell(part: Part, path: Path, { file }: Syntax, open: (text: string) => ConfigDocument): Spelled {
  const doc = open('');
  const asLive = (one: Part): Part => ({ ...one, commentPad: undefined, children: one.children.map(asLive) });
  // Values are text here, so a number stays as it was written.
  const value = dataIn(isLive(part) ? part : asLive(part), (scalar) => numberText(scalar) ?? scalar.value);
  doc.set(path, value);
  const text = doc.toString().replace(/\n$/, '');
  const [first] = text ? file.grammar.outline(`${text}\n`, 'bare') : [];
  const {
    data: [data],
    losses: { warnings },
  } = editorOf(doc).file;
  if (!first || equal(valueAt(data, path), [])) throw unsupportedIn(file.grammar, `an empty ${part.kind}`);
  const rows = text.split('\n');
  return { header: first.layout === 'section' ? rows.shift()! : '', text: rows.join('\n'), data, warnings };
}

/** Returns whether there was room for all of `other`. */
function mergeInto(map: DataMap, other: unknown): boolean {
  const asMap = (value: unknown): DataMap => (isMap(value) ? value : { [OWN_VALUE]: value });
  return entriesOf(other).every(([key, value]) => {
    const own = childOf(map, key);
    if (own !== undefined && !isMap(own) && !isMap(value)) return false;
    const merged = own === undefined ? value : asMap(own);
    put(map, key as string, merged);
    return own === undefined || mergeInto(merged as DataMap, asMap(value));
  });
}
