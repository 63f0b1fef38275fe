/** Other ways to type the same data. */
import type { ConfigDocument } from '../../document/basics/types.js';
import { entriesOf, equal } from '../../document/basics/values.js';
import type { FormatName } from '../../formats/index.js';
import { type ConfigText, type Texts, mapValuesAsync, openText } from '../../migrate/text/texts.js';
import { withComments } from './comments.js';
import { hoconAsDotted } from './hocon.js';
import { linesReindented, withTightSeparators } from './lines.js';
import { onOneLine, reindented, withOtherLineEnds } from './spacing.js';
import { tomlAsDotted, tomlAsInline } from './toml.js';
import { yamlAsFlow, yamlReindented } from './yaml.js';

/** Gets a document of its own, whose tree it may change. */
type Respeller = (doc: ConfigDocument) => string | Promise<string>;

interface Respelling {
  name: string;
  /** Follows "With". */
  label: string;
  formats: Partial<Record<FormatName, Respeller>>;
}

const inLines = (respell: Respeller) => ({ env: respell, properties: respell, ini: respell });
const everywhere = (respell: Respeller) => ({
  toml: respell,
  yaml: respell,
  json: respell,
  hocon: respell,
  ...inLines(respell),
});

export const RESPELLINGS: readonly Respelling[] = [
  { name: 'dotted', label: 'dotted keys', formats: { toml: tomlAsDotted, hocon: hoconAsDotted } },
  { name: 'inline', label: 'inline tables', formats: { toml: tomlAsInline } },
  { name: 'flow', label: 'flow style', formats: { yaml: yamlAsFlow } },
  { name: 'compact', label: 'no spaces between tokens', formats: { json: onOneLine, ...inLines(withTightSeparators) } },
  {
    name: 'indent',
    label: 'other indentation',
    formats: { ...everywhere(reindented), yaml: yamlReindented, ...inLines(linesReindented) },
  },
  { name: 'comments', label: 'a comment on every entry', formats: everywhere(withComments) },
  { name: 'crlf', label: 'the other kind of line end (CRLF or LF)', formats: everywhere(withOtherLineEnds) },
];

export interface Respelled {
  name: string;
  label: string;
  texts: Texts;
}

export const dataOf = (doc: ConfigDocument): unknown[] => doc.documents.map((one) => one.toJS<unknown>());

/** Each respelling that changes the text of a file, and the data of none. */
export async function respell(original: Texts, skip: readonly string[] = []): Promise<Respelled[]> {
  const results: Respelled[] = [];
  for (const { name, label, formats } of RESPELLINGS.filter(({ name }) => !skip.includes(name))) {
    const texts = await mapValuesAsync(original, (source) => respellFile(source, formats[source.format.name]));
    const differs = Object.keys(texts).some((key) => texts[key]!.text !== original[key]!.text);
    if (differs) results.push({ name, label, texts });
  }
  return results;
}

/** A respelling that does not parse, or that means something else, is no fault of a migration: the file stays. */
async function respellFile(source: ConfigText, respeller: Respeller | undefined): Promise<ConfigText> {
  if (!respeller || !source.text) return source;
  const doc = await openText(source);
  const data = dataOf(doc);
  try {
    const respelled = { ...source, text: await respeller(doc) };
    const otherData = dataOf(await openText(respelled));
    return equal(data, otherData) && equal(keyOrder(data), keyOrder(otherData)) ? respelled : source;
  } catch {
    return source;
  }
}

/** A step may turn a map into a list, so the order of keys is data too. */
const keyOrder = (value: unknown): unknown[] => entriesOf(value).map(([key, child]) => [key, keyOrder(child)]);
