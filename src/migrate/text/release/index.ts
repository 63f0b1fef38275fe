/** Comparing two files, and writing the migration between them. The work is loaded when it is first asked for. */
import { EmendError } from '../../../document/basics/errors.js';
import { LIMITS } from '../../../document/basics/limits.js';
import { ANYTHING, FLAG, FUNCTION, TEXT, checkOptions, rule } from '../../../document/basics/options.js';
import type { ConfigDocument } from '../../../document/basics/types.js';
import { READING_RULES } from '../../../formats/reading.js';
import { Project } from '../project.js';
import { type ConfigText, configText, openText } from '../texts.js';
import type { CompareOptions, ConfigSource, Difference, WriteMigrationOptions, WrittenMigration } from './types.js';

export type * from './types.js';

function textOf(source: ConfigSource): ConfigText {
  if (typeof source?.text !== 'string')
    throw new EmendError('BAD_USAGE', 'Give each of the two files as { text, format } or { text, file }');
  checkOptions(source, { text: TEXT, format: TEXT, file: TEXT, limits: LIMITS, ...READING_RULES });
  return configText(source.text, source.file, source);
}

/** What differs between two configs, by path. They may have two formats, and another spelling is no difference. */
export async function diffConfigs(
  old: ConfigDocument | ConfigSource,
  next: ConfigDocument | ConfigSource,
  options: CompareOptions = {},
): Promise<Difference[]> {
  const { comments } = checkOptions(options, { comments: FLAG });
  const open = async (one: ConfigDocument | ConfigSource): Promise<ConfigDocument> =>
    'documents' in Object(one) ? (one as ConfigDocument) : openText(textOf(one as ConfigSource));
  const { compare } = await import('../../../document/compare/compare.js');
  return compare(await open(old), await open(next), { comments });
}

/** The declarative migration that leads from `old` to `next`, and keeps what an owner has changed in `old`. */
export async function writeMigration(
  old: ConfigSource,
  next: ConfigSource,
  options: WriteMigrationOptions = {},
): Promise<WrittenMigration> {
  const {
    description,
    type = 'toml',
    confirm,
  } = checkOptions(options, {
    description: TEXT,
    type: rule('"toml" or "yaml"', (value) => value === 'toml' || value === 'yaml'),
    versionKey: ANYTHING,
    confirm: FUNCTION,
  });
  const { versionKey } = new Project({ migrations: [], versionKey: options.versionKey });
  const { draftMigration, printDraft } = await import('./write-migration.js');
  return printDraft(await draftMigration(textOf(old), textOf(next), { versionKey, confirm }), { description }, type);
}
