/** The files of a new project. What is there already is taken as it is. */
import { existsSync } from 'node:fs';
import { extname, join, relative, sep } from 'node:path';
import { type FileFormat, formatOf, loadFormat, nameOfFormat } from '../formats/index.js';
import { parseMigration } from '../migrate/text/declarative/parse.js';
import { isMigrationFile, listFolder } from '../migrate/projects/load/list.js';
import { createMigrator } from '../migrate/files/migrator.js';
import { PROJECT_FILE } from '../migrate/projects/project-file.js';
import { readDocument } from '../storage/index.js';
import type { Call } from './call.js';
import { readOptionsOf } from './flags.js';
import { SKELETONS } from './skeletons.js';

interface Places {
  dir: string;
  migrationsDir: string;
  configFile: string;
}

const SAMPLE_MIGRATION = {
  name: '0001-rename-host.toml',
  text: `description = "Rename host to hostname"

[[operations]]
op = "rename_field"
from = "server.host"
to = "hostname"
`,
};

/** A config that someone relies on must not be changed by an example. */
const FIRST_MIGRATION = { name: '0001-start.toml', text: SKELETONS.toml({ description: 'Start keeping a version' }) };

export async function starterProject(call: Call, places: Places): Promise<Map<string, string>> {
  const { dir, migrationsDir, configFile } = places;
  const format = formatOf(configFile, call.flags);
  const hasConfig = existsSync(configFile);
  const hasMigrations = existsSync(migrationsDir) && (await listFolder(migrationsDir)).some(isMigrationFile);
  const versionKey =
    call.flags.versionKey ?? (hasConfig && !hasMigrations ? await unusedVersionKey(call, configFile) : 'version');
  const texts = new Map([[join(dir, PROJECT_FILE), projectText(places, versionKey)]]);
  if (hasMigrations) return texts;

  const sample = await sampleConfig(format);
  const { name, text } = hasConfig ? FIRST_MIGRATION : SAMPLE_MIGRATION;
  if (!hasConfig) texts.set(configFile, sample);
  texts.set(join(migrationsDir, name), text);

  const golden = join(dir, 'golden', 'sample');
  if (existsSync(golden)) return texts;
  const migrator = createMigrator({ migrations: [parseMigration(text, { name })], versionKey });
  const extension = call.flags.format ? `.${call.flags.format.replace(/^hocon$/, 'conf')}` : extname(configFile);
  texts.set(join(golden, `input${extension}`), sample);
  texts.set(
    join(golden, `expected${extension}`),
    (await migrator.migrateText(sample, { format: nameOfFormat(format) })).text,
  );
  return texts;
}

/** A `version` that a file has before its first migration is the version of something else. */
async function unusedVersionKey({ flags, output }: Call, file: string): Promise<string> {
  if (!(await readDocument(file, readOptionsOf(flags))).has('version')) return 'version';
  output.note(`${file} has a "version" of its own, so migrations will keep theirs in "config_version".`);
  return 'config_version';
}

function projectText({ dir, migrationsDir, configFile }: Places, versionKey: string): string {
  const quoted = (path: string): string => JSON.stringify(relative(dir, path).replaceAll(sep, '/') || '.');
  return `migrations_dir = ${quoted(migrationsDir)}
golden_dir = "golden"
# Where the config holds its version.
version_key = ${JSON.stringify(versionKey)}

# The config that commands work on when they are given no file.
[files]
config = ${quoted(configFile)}
`;
}

async function sampleConfig(format: FileFormat): Promise<string> {
  const { parse, stringify } = await loadFormat(format);
  const doc = parse(stringify({ server: { host: 'localhost', port: 8080 } }));
  doc.setComment('server.host', 'The name that clients connect to.');
  return doc.toString();
}
