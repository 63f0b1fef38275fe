/** The parts of Emend that a bundle can do without, and which of them a project uses. */
import type { ErrorCode } from '../document/basics/errors.js';
import { type DataMap, isMap } from '../document/basics/values.js';
import { FORMAT_NAMES, type FormatName, formatOf } from '../formats/index.js';
import { type Script, downsOf, inspect } from '../migrate/text/declarative/inspect.js';
import type { Kind } from '../migrate/text/declarative/kinds.js';
import { dataIn } from '../migrate/text/declarative/source.js';
import { type Fields, HEADING, fieldsOf } from '../migrate/text/declarative/vocabulary.js';
import { formatsOf } from '../migrate/text/format-change.js';
import type { Payload } from './runtime/payload.js';

export interface Omission {
  /** Files of Emend, as in `formats/ini/index.js`, and libraries that they import. */
  modules: string[];
  /** The error that using one gives. */
  code: ErrorCode;
  reason: string;
}

export interface Usage {
  /** The formats that configs may have. */
  configs: readonly FormatName[];
  /** The formats that anything else is read in, such as a project file. */
  others: readonly FormatName[];
  /** The steps in code and their helpers, as one text. */
  code: string;
  hasTerminal: boolean;
}

const nameOf = (format: string): FormatName => formatOf(undefined, { format }).name;

export const conversionFormats = ({ steps }: Payload): FormatName[] =>
  steps.flatMap(({ fields }) => Object.values(formatsOf(fields)).flatMap((word) => (word ? nameOf(word) : [])));

/** Each field that a migration or one of its operations gives, with its kind. */
function fieldsIn({ heading, operations }: Script): { kind: Kind; value: unknown }[] {
  const listed = (fields: Fields, values: object) =>
    Object.entries(fields).flatMap(([field, kind]) => {
      const value = (values as DataMap)[field.replace('?', '')];
      return value === undefined ? [] : { kind, value };
    });
  const all = [...operations, ...operations.flatMap(downsOf)];
  return [...listed(HEADING, heading), ...all.flatMap(({ name, given }) => listed(fieldsOf(name), given))];
}

export function omissionsFor(payload: Payload, { configs, others, code, hasTerminal }: Usage): Omission[] {
  const sources = payload.steps.flatMap(({ source }) => source ?? []);
  const fields = sources.flatMap((source) => fieldsIn(inspect(dataIn(source))));
  const valuesOf = (wanted: Kind): unknown[] => fields.filter(({ kind }) => kind === wanted).map(({ value }) => value);
  // Code that reads or runs migrations by itself may need anything.
  const isOpen = /\b(?:parseMigration|migrateText|createMigrator|readDocument|editFile)\b/.test(code);

  const imported = FORMAT_NAMES.filter((name) => isOpen || code.includes(`"emend/${name}"`));
  const edited = new Set<FormatName>([
    ...configs,
    ...valuesOf('within').flatMap((within) => (isMap(within) ? nameOf(String(within.format)) : [])),
    ...imported,
  ]);
  const read = new Set([...edited, ...others, ...sources.map(({ format }) => format)]);
  if (valuesOf('toml').length) read.add('toml');
  const expressions = [...valuesOf('expression'), ...valuesOf('condition')].map(String);
  const hasPatterns =
    valuesOf('pattern').length > 0 ||
    valuesOf('mode').includes('regex') ||
    expressions.some((expression) => /\b(?:matches|regex)\b/.test(expression));

  const hasDefaults = Object.keys(payload.defaults).length > 0;

  const otherFormat = (name: FormatName, modules: string[]): Omission => ({
    modules,
    code: 'UNKNOWN_FORMAT',
    reason: `This file is read as ${name}, and this upgrade is only for ${configs.join(', ')}`,
  });
  const unless = (isUsed: boolean, what: string, ...modules: string[]): Omission[] =>
    isUsed ? [] : [{ modules, code: 'BAD_USAGE', reason: `This bundle was made without ${what}` }];
  return [
    ...FORMAT_NAMES.filter((name) => !read.has(name)).map((name) =>
      otherFormat(name, [`formats/${name}/index.js`, `formats/${name}/read.js`]),
    ),
    // The second YAML parser is for odd configs; no migration file is read with it.
    ...(edited.has('yaml') ? [] : [otherFormat('yaml', ['yaml'])]),
    ...unless(isOpen || sources.length > 0, 'declarative steps', 'migrate/text/declarative/run.js'),
    ...unless(
      isOpen || expressions.length > 0,
      'expressions',
      'migrate/text/declarative/cel/compile.js',
      'migrate/text/declarative/cel/check.js',
    ),
    ...unless(isOpen || hasPatterns, 'regular expressions', 'migrate/text/declarative/regex.js'),
    ...unless(
      imported.length > 0 || edited.size > 1 || conversionFormats(payload).length > 0,
      'conversion',
      'document/convert/convert.js',
    ),
    ...unless(isOpen || hasDefaults, 'default files', 'migrate/text/release/merge-defaults.js'),
    ...unless(!!code || hasDefaults, 'default files', 'document/merge/defaults.js'),
    ...unless(hasTerminal, 'questions', 'migrate/files/terminal.js'),
    ...unless(false, 'a loader for steps in code', 'migrate/projects/load/module.js'),
  ];
}
