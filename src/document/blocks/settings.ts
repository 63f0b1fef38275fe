/** Tells a commented-out setting from prose. The format's own parser has to accept it, and it must not read as a sentence. */
import { EmendError } from '../basics/errors.js';
import type { SourceFile } from '../tree/source-file.js';
import { type Span, isItem } from '../tree/spans.js';
import type { Setting } from './block.js';

/** Words that introduce a remark, as in `note: ...`, and so are not taken for a key. */
const LABEL =
  /^(?:notes?|nb|todo|fixme|xxx|hack|refs?|see|defaults?|examples?|eg|e\.g\.?|warning|caution|docs?|usage|hint|tip|units?|since|deprecated|reason|why)$/i;
/** Words that do so only with a value of this sort. */
const DESCRIPTION =
  /^(?:type: (?:int(?:eger)?|str(?:ing)?|bool(?:ean)?|float|number|list|array|map|dict|object|duration)\b|(?:range|min|max): .*\d(?:\.\.|-| to )\d|(?:values|options|choices|allowed|valid): [^[]*[,|]|env: [A-Z][A-Z_\d]+$|(?:required|optional): (?:yes|no)$)/;

const ITEM = /^(?:["'[{].*|\S+),\s*(?:(?:#|\/\/).*)?$|^(["']).*\1\s*(?:(?:#|\/\/).*)?$|^\{$/;
const CLOSER = /^[\]}]+,?\s*(?:(?:#|\/\/).*)?$/;
/** A value that is no sentence, although it may not parse: it is missing, a placeholder, or goes on below. */
const STANDS_FOR_A_VALUE = /^(?:\S*|<.*>|["'[{].*)$/;
const GOES_ON = /^(?:[&!]\S+\s*)*(?:[|>][-+\d]*)?$|(?:[[{\\]|^"""|^''')$/;

const withoutComment = (value: string): string => value.replace(/(?:^|\s)(?:#|\/\/).*/, '').trim();

function readsAsSentence(head: string, value: string): boolean {
  if (/^["']|\S=$/.test(head)) return false;
  const key = /^(.*?)\s*:\s*$/.exec(head)?.[1];
  if (key && (LABEL.test(key) || /^[A-Z][a-z]+$/.test(key) || DESCRIPTION.test(head + value))) return true;
  return !STANDS_FOR_A_VALUE.test(value) && value.split(/\s+/).length > 3;
}

function entryIn(line: string, { grammar }: SourceFile): Span | undefined {
  try {
    return grammar.readLine(line);
  } catch (error) {
    if (error instanceof EmendError) return undefined;
    throw error;
  }
}

/** The setting that a comment spells, if it does. `text` starts at `start` in its row. */
export function settingIn(text: string, start: number, column: number, file: SourceFile): Setting | undefined {
  const keyless = { keys: [], keyStart: start, column, isHeader: false, opens: false, closes: false };
  const hasBrackets = !file.grammar.valuesAreText;
  if (hasBrackets && CLOSER.test(text)) return { ...keyless, closes: true };
  const head = file.grammar.entryStart.exec(text)?.[0];
  if (head === undefined) {
    return hasBrackets && !file.grammar.indentNests && ITEM.test(text)
      ? { ...keyless, opens: text === '{' }
      : undefined;
  }
  const value = withoutComment(text.slice(head.length));
  if (head.startsWith('- ')) {
    const inner = settingIn(value, start, column, file);
    return inner || !readsAsSentence('', value) ? { ...keyless, opens: !!inner } : undefined;
  }
  if (readsAsSentence(head, value)) return undefined;
  const stub = `${head}${/[\s=]$/.test(head) ? '' : ' '}${value.startsWith('{') ? '{}' : '0'}`;
  const span = entryIn(head.startsWith('[') || !STANDS_FOR_A_VALUE.test(value) ? text : stub, file);
  if (!span) return undefined;
  const isHeader = span.layout === 'section';
  const opens = !isHeader && GOES_ON.test(value) && (value !== '' || !!file.grammar.indentNests);
  return { ...keyless, keys: span.keys, keyStart: start + span.start, isHeader, opens };
}

/** The names that a setting's key spells. */
export const namesOf = ({ keys }: Setting): string[] => keys.flatMap(({ name }) => (isItem(name) ? [] : name));
