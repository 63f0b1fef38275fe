/** A config in memory. */
import type { ConfigDocument, Limits, Path } from '../../document/basics/types.js';
import { type FileFormat, type FormatOptions, formatOf, loadFormat } from '../../formats/index.js';
import { isSameFormat } from './format-change.js';

export interface ConfigText {
  /** Missing while the file does not exist. */
  text: string | undefined;
  format: FileFormat;
  /** Names it in errors and diffs. */
  file?: string | undefined;
  limits?: Partial<Limits> | undefined;
  /** The encoding that its file shows by itself, if that is not UTF-8. */
  encoding?: string | undefined;
  /** Matches the characters that stand for undecodable bytes of its file. */
  standIns?: RegExp | undefined;
}

/** The files of one config, by key. */
export type Texts = Readonly<Record<string, ConfigText>>;

export function configText(
  text: string | undefined,
  file: string | undefined,
  options: FormatOptions & Pick<ConfigText, 'limits'>,
): ConfigText {
  return { text, file, limits: options.limits, format: formatOf(file, options, text) };
}

export async function openText({ text = '', format, file, limits }: ConfigText): Promise<ConfigDocument> {
  return (await loadFormat(format)).parse(text, { file, limits });
}

/** A missing entry is shown where its parent is. */
export function locateNearest(doc: ConfigDocument, path: Path): { line: number; column: number } | undefined {
  return path.length ? (doc.locate(path) ?? locateNearest(doc, path.slice(0, -1))) : undefined;
}

export function mapValues<T, U>(
  record: Readonly<Record<string, T>>,
  change: (value: T, key: string) => U,
): Record<string, U> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value, key)]));
}

/** Like `mapValues`, awaiting each in turn. */
export async function mapValuesAsync<T, U>(
  record: Readonly<Record<string, T>>,
  change: (value: T, key: string) => Promise<U>,
): Promise<Record<string, U>> {
  const entries: [string, U][] = [];
  for (const [key, value] of Object.entries(record)) entries.push([key, await change(value, key)]);
  return Object.fromEntries(entries);
}

/** A missing file stays missing until something is written into it. */
export const withText = (source: ConfigText, text: string): ConfigText =>
  source.text === undefined && text === '' ? source : { ...source, text };

export const changedKeys = (before: Texts, after: Texts): string[] =>
  Object.keys(after).filter((key) => after[key]!.text !== before[key]!.text || isConverted(before[key]!, after[key]!));

export const isConverted = (before: ConfigText, after: ConfigText): boolean =>
  !isSameFormat(before.format, after.format);
