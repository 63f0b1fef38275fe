/** Which format a text has, and what to call it. A bundle's caller need say neither. */
import { EmendError } from '../../document/basics/errors.js';
import { isMap } from '../../document/basics/values.js';
import { foldsCase, readData } from '../../formats/index.js';
import { readingOf } from '../../formats/reading.js';
import { baseName } from '../../migrate/text/declarative/names.js';
import { extensionOf, extensionsOf, formatsOf, withExtension } from '../../migrate/text/format-change.js';
import type { Project } from '../../migrate/text/project.js';
import { type ConfigText, configText } from '../../migrate/text/texts.js';
import type { MigrateTextOptions, Version } from '../../migrate/text/types.js';
import { compareVersions } from '../../migrate/text/version.js';
import type { Payload } from './payload.js';

interface Given {
  key: string;
  text: string | undefined;
  /** Whether it holds the version, and so is the one that steps convert. */
  isMain: boolean;
}

/** A format that the config has from some version on. */
interface Era {
  format: string;
  since: Version;
}

export async function identify(
  project: Project,
  { reading, files, usualFormat }: Payload,
  { key, text, isMain }: Given,
  options: MigrateTextOptions,
): Promise<ConfigText> {
  const path = Object.hasOwn(files, key) ? files[key] : undefined;
  const file = options.file ?? (path && baseName(path));
  const shared = { ...readingOf(reading), ...options };
  const as = (format: string | undefined, name = file): ConfigText => configText(text, name, { ...shared, format });
  if (options.format) return as(options.format);

  const eras = isMain ? erasOf(project, reading.format) : [];
  const fits = (name: string, { format }: Era): boolean =>
    extensionsOf(format).includes(extensionOf(name).toLowerCase());
  const named = eras.findLast((era) => options.file && fits(options.file, era));
  if (named) return as(named.format);
  const inEra = (era: Era): ConfigText =>
    as(era.format, file && (fits(file, era) ? file : withExtension(file, extensionsOf(era.format)[0]!)));
  // Default files make a missing config in the newest format, and migrations in the oldest.
  if (eras.length && text === undefined && project.defaultFiles) return inEra(eras.at(-1)!);
  for (const era of eras.toReversed()) if (await belongsTo(project, inEra(era), era)) return inEra(era);
  if (eras[0]?.since === project.history.zero) return inEra(eras[0]);

  try {
    return configText(text, file, { ...shared, format: reading.format, path: options.file ?? path });
  } catch (error) {
    if (!path && !usualFormat) throw error;
    return configText(text, file, { ...shared, format: usualFormat, path });
  }
}

/** Oldest first. Empty where no step converts. */
function erasOf({ history }: Project, stated: string | undefined): Era[] {
  const conversions = history.steps.flatMap(({ migration, to: since }) => {
    const { from, to } = formatsOf(migration);
    return to ? [{ from, format: to, since }] : [];
  });
  const first = conversions[0] && (conversions[0].from ?? stated);
  return [...(first ? [{ format: first, since: history.zero }] : []), ...conversions];
}

/** That a text parses is not enough: JSON is YAML too. */
async function belongsTo(project: Project, { text, format, limits }: ConfigText, { since }: Era): Promise<boolean> {
  if (!text) return false;
  try {
    const data = await readData(format, text, { limits });
    if (!isMap(data)) return false;
    return !project.versionKey || compareVersions(project.versionIn(data, {}, foldsCase(format)), since) >= 0;
  } catch (error) {
    if (error instanceof EmendError) return false;
    throw error;
  }
}
