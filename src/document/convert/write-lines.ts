/** Writes parts in a format that has no brackets. Each value is written into an empty file, which shows its line and header. */
import { OWN_VALUE } from '../basics/nest-keys.js';
import type { ConfigDocument, Path } from '../basics/types.js';
import { type DataMap, childOf, entriesOf, equal, isMap, put, valueAt } from '../basics/values.js';
import { editorOf } from '../document.js';
import type { Syntax } from '../edits/syntax.js';
import { unsupportedIn } from '../tree/grammar.js';
import { dataIn, refusalOf, refuse } from './fit.js';
import { notesWithin } from './notes.js';
import type { Page } from './page.js';
import { type Note, type Part, type Warn, hasLine, isLive, withPaths } from './part.js';
import { numberText } from './speller.js';

interface Spelled {
  header: string;
  text: string;
  data: unknown;
}

interface Section {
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
  const sections = new Map<string, Section>([['', { above: root.above, commentPad: undefined, lines: [] }]]);
  const data: DataMap = {};
  /** The comments of the maps that have no line so far. */
  let pending: Note[] = [];
  let latest = '';

  function visit(part: Part, path: Path): void {
    if (part.kind === 'map' && part.children.some(hasLine)) {
      pending = pending.concat(part.above, part.remark?.note ?? []);
      for (const [child, at] of withPaths(part, path)) visit(child, at);
      sections.get(latest)!.lines.push({ part: { ...part, above: [], remark: undefined }, text: '' });
      return;
    }
    let spelled: Spelled | undefined;
    const reason =
      hasLine(part) &&
      refusalOf(() => {
        const own = spell(
          part,
          path.length > 1 && path.at(-1) === OWN_VALUE && target.file.grammar.impliedKeys?.keepsOwnValues
            ? path.slice(0, -1)
            : path,
          target,
          open,
        );
        if (isLive(part) && !mergeInto(data, own.data))
          throw unsupportedIn(target.file.grammar, 'two keys that it reads as one');
        spelled = own;
      });
    if (reason) refuse(part, path, reason, warn, path.length);
    else part.above = part.above.concat(notesWithin(part));
    latest = spelled?.header ?? (path.length > 1 && !pending.length ? latest : '');
    const section = sections.get(latest) ?? { above: pending.splice(0), commentPad: part.commentPad, lines: [] };
    sections.set(latest, section);
    // An empty map is its header.
    if (spelled && !spelled.text) section.above = section.above.concat(part.above.splice(0), part.remark?.note ?? []);
    part.above = pending.splice(0).concat(part.above);
    section.lines.push({ part, text: spelled?.text ?? '' });
    if (spelled && isLive(part)) section.commentPad = undefined;
  }

  for (const [child, path] of withPaths(root, [])) visit(child, path);
  const coverOf = (pad: string | undefined) => (pad === undefined ? undefined : { indent: '', pad });
  for (const [header, { above, commentPad, lines }] of sections) {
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

function spell(part: Part, path: Path, { file }: Syntax, open: (text: string) => ConfigDocument): Spelled {
  const doc = open('');
  const asLive = (one: Part): Part => ({ ...one, commentPad: undefined, children: one.children.map(asLive) });
  // Values are text here, so a number stays as it was written.
  const value = dataIn(isLive(part) ? part : asLive(part), (scalar) => numberText(scalar) ?? scalar.value);
  doc.set(path, value);
  const text = doc.toString().replace(/\n$/, '');
  const [first] = text ? file.grammar.outline(`${text}\n`, 'bare') : [];
  const [data] = editorOf(doc).file.data;
  if (!first || equal(valueAt(data, path), [])) throw unsupportedIn(file.grammar, `an empty ${part.kind}`);
  const rows = text.split('\n');
  return { header: first.layout === 'section' ? rows.shift()! : '', text: rows.join('\n'), data };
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
