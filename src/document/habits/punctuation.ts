/** Separators, commas, and the quotes of keys. */
import { leadingSpace } from '../tree/lines.js';
import { type Entry, endsLine, lastKey, nextOf, previousOf, startsLine } from '../tree/nodes.js';
import type { SourceFile } from '../tree/source-file.js';
import { type KeyText, type Name, isItem } from '../tree/spans.js';
import type { Opinion } from './tally.js';
import { copied, vote } from './vote.js';
import { usual } from './whole-file.js';

/** The separator that a new key is to have, without any padding for alignment. `inText` finds the file's. */
export function usualSeparator(entry: Entry, inText: RegExp): string | undefined {
  const separatorOf = (other: Entry): string | undefined => {
    const { separator, layout } = other;
    const isPlain = layout === 'inline' && !isItem(lastKey(other).name) && (other.value !== '' || other.children);
    return isPlain && /^[ \t]*[=:][ \t]*$/.test(separator) ? separator.replace(/ +/g, ' ') : undefined;
  };
  return vote(entry, separatorOf, { inFile: () => usual(entry.parent.file, inText) });
}

/** The space before an entry that follows a comma on its line. */
export function commaSpace(entry: Entry): string {
  const { file } = entry.parent;
  const spaceOf = (other: Entry): string | undefined =>
    previousOf(other)?.comma && previousOf(other) !== entry && !startsLine(other)
      ? leadingSpace(other.indent).slice(0, 1)
      : undefined;
  const inFile = (): string | undefined => usual(file, /,( ?)[^\s\]}]/g) ?? usual(file, /"":( ?)\S/g);
  return vote(entry, spaceOf, { inFile }) ?? ' ';
}

/** The comma at the end of an entry's line; nothing where line ends do as well, and the others have none. */
export function lineComma(entry: Entry): string {
  const { file } = entry.parent;
  // The last entry of a collection says nothing of those before it, unless it has a comma.
  const commaOf = (other: Entry): string | undefined =>
    !endsLine(other) || (!other.comma && [undefined, entry].includes(nextOf(other)))
      ? undefined
      : /^ *,?$/.exec(other.comma)?.[0];
  return vote(entry, commaOf, { nearOnly: true }) || (file.grammar.optionalCommas ? '' : ',');
}

/** Whether the last of several lines in brackets ends in a comma, if the file shows it. */
export function hasTrailingCommas(file: SourceFile): boolean | undefined {
  const comma = usual(file, /[^\s[{,](,?)[ \t]*\r?\n(?=\s*[\]}])/g);
  return comma === undefined ? undefined : comma === ',';
}

/** The same for the brackets around one that is new, where they are of its kind. */
export function hasTrailingCommasAround({ parent, kind }: Entry): boolean | undefined {
  const last = parent.entries.at(-1)!;
  return parent.bracketed && parent.owner!.kind === kind && endsLine(last) && parent.entries.length > 1
    ? !!last.comma
    : undefined;
}

/** Of what sort a name is, if a key of that sort is quoted only by choice. */
function sortOf(name: Name): string | undefined {
  if (isItem(name) || /^(?:y|n|yes|no|on|off|true|false|null)$/i.test(name)) return undefined;
  if (/^\d+$/.test(name)) return 'number';
  return /^[A-Za-z_]\w*$/.test(name) ? 'word' : /^[\w-]+$/.test(name) ? 'dashed' : 'symbols';
}

/** A key that is quoted, or not, as a new one called `name` should be. */
export function modelKey(entry: Entry, name: string): KeyText | undefined {
  const { dottedKeys } = entry.parent.file.grammar;
  const models = new Map<string, KeyText>();
  const quoteOf =
    (isModel: (name: Name) => boolean) =>
    (other: Entry): string | undefined => {
      const key = (dottedKeys ? other.keys.slice(0, 1) : other.keys).findLast((one) => one.text && isModel(one.name));
      if (!key) return undefined;
      const quote = /^["']?/.exec(key.text)![0];
      // The first of dotted keys has the text of them all, which does not spell its name alone.
      const whole =
        dottedKeys && other.keys.length > 1 ? other.keys.map((one) => String(one.name)).join('.') : key.name;
      if (!models.has(quote)) models.set(quote, { name: whole, lead: key.lead, text: key.text });
      return quote;
    };
  const ofSort = (sort: string): Opinion<string> => quoteOf((one) => sortOf(one) === sort);
  const ofNamesake = quoteOf((one) => one === name);
  const ofAny = quoteOf(() => true);
  const sort = sortOf(name);
  let quote: string | undefined;
  // A name such as `on` has no sort, so only the same key elsewhere shows whether it may be bare.
  if (!sort) quote = copied(entry, ofNamesake);
  else if (sort !== 'word') quote = vote(entry, ofSort(sort), { nearOnly: true });
  quote ??= vote(entry, ofSort(sort === 'number' ? sort : 'word'), { inFile: () => (models.has('') ? '' : undefined) });
  quote ??= vote(entry, ofAny);
  return models.get(quote!);
}
