/** Turns a loaded project into what a bundle carries. */
import { basename } from 'node:path';
import { isMap } from '../document/basics/values.js';
import { FORMAT_NAMES, type FileFormat, type FormatName, formatOf, nameOfFormat, readData } from '../formats/index.js';
import { readText } from '../migrate/projects/load/list.js';
import { PROJECT_FILE } from '../migrate/projects/project-file.js';
import { CODE } from '../migrate/text/declarative/names.js';
import { sourceOf } from '../migrate/text/declarative/source.js';
import { formatsOf } from '../migrate/text/format-change.js';
import { type ConfigText, mapValuesAsync } from '../migrate/text/texts.js';
import type { Migration, ProjectOptions } from '../migrate/text/types.js';
import { ifPossible } from '../storage/errors.js';
import { manifest } from './link.js';
import { conversionFormats } from './parts.js';
import type { PackedStep, Payload } from './runtime/payload.js';

export interface LoadedProject {
  /** The path of the project file, if these migrations are its own. */
  projectFile: string | undefined;
  options: Payload['options'] & ProjectOptions;
  reading: Payload['reading'];
  goldenDir: string;
}

/** No path of the author's machine goes in, so the same project gives the same bytes anywhere. */
export async function pack(project: LoadedProject, name: string, inputs: readonly ConfigText[]): Promise<Payload> {
  const { migrations, defaults: sources = {}, ...options } = project.options;
  const defaults = await mapValuesAsync(sources as Record<string, () => Promise<string>>, (read) => read());
  const text = project.projectFile ? readText(project.projectFile) : '';
  const { files } = (await readData({ name: 'toml' }, text)) as { files?: unknown };
  const [usualFormat, other] = new Set(sampleFormats(defaults, inputs).map(nameOfFormat));
  return {
    name,
    emendVersion: manifest.version,
    projectFile: { name: basename(project.projectFile ?? PROJECT_FILE), text },
    options,
    steps: migrations.map(packStep),
    defaults,
    reading: project.reading,
    files: isMap(files) ? (files as Record<string, string>) : {},
    usualFormat: other ? undefined : usualFormat,
  };
}

/** Those of the golden cases' inputs, and of the default files whose names tell one. */
const sampleFormats = (defaults: Payload['defaults'], inputs: readonly ConfigText[]): FileFormat[] => [
  ...inputs.map(({ format }) => format),
  ...Object.entries(defaults).flatMap(([name, text]) => ifPossible(() => formatOf(name, {}, text)) ?? []),
];

function packStep(migration: Migration): PackedStep {
  const [file, name] = [migration.source!, basename(migration.source!)];
  const fields = { ...migration, source: name };
  return CODE.test(file) ? { fields } : { fields, source: sourceOf(name, readText(file)) };
}

/** What these end in leaves no doubt of their format, whatever their text. */
const PLAIN_NAME = /\.(?:toml|ya?ml|json[c5]?|ini|properties|env)$/i;

/**
 * The formats that the project's configs have. Where the project file does not say, a script takes any file, and the
 * bundles that must be small take those that are like the samples.
 */
export function configFormats(payload: Payload, inputs: readonly ConfigText[], takesAny: boolean): FormatName[] {
  const { reading, files, steps, defaults } = payload;
  const samples = sampleFormats(defaults, inputs);
  const stated = reading.format
    ? [formatOf(undefined, reading).name]
    : Object.values(files).map((path) => (PLAIN_NAME.test(path) ? ifPossible(() => formatOf(path).name) : undefined));
  const firstConversion = steps.map(({ fields }) => formatsOf(fields)).find(({ to }) => to);
  const isKnown =
    stated.length > 0 && stated.every(Boolean) && (!firstConversion || firstConversion.from || reading.format);
  if (!isKnown && (takesAny || !samples.length)) return [...FORMAT_NAMES];
  const used = [...stated, ...samples.map(({ name }) => name), ...conversionFormats(payload)];
  return FORMAT_NAMES.filter((name) => used.includes(name));
}
