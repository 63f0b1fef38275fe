/** The files of a new project. What is there already is taken as it is. */
import { existsSync, statSync } from 'node:fs';
import { extname, join, relative, sep } from 'node:path';
import { type FileFormat, formatOf, loadFormat, nameOfFormat } from '../formats/index.js';
import { readingOf } from '../formats/reading.js';
import { createMigrator } from '../migrate/files/migrator.js';
import { isMigrationFile, listFolder } from '../migrate/projects/load/list.js';
import { PROJECT_FILE } from '../migrate/projects/project-file.js';
import { parseMigration } from '../migrate/text/declarative/parse.js';
import { keysOfReading } from '../migrate/text/reading-keys.js';
import { openText } from '../migrate/text/texts.js';
import { parseVersion } from '../migrate/text/version.js';
import { ifPossible } from '../storage/errors.js';
import { readDocument } from '../storage/index.js';
import { formatOfFile } from '../storage/parse-snapshot.js';
import type { Call } from './call.js';
import type { NewFiles } from './create-files.js';
import { expandTyped } from './expand.js';
import { isEmendError } from './failure.js';
import { type Flags, readOptionsOf } from './flags.js';
import { readInput } from './input.js';
import { extensionFor, readConfigText } from './releases.js';
import { SKELETONS } from './skeletons.js';

interface Places {
  dir: string;
  migrationsDir: string;
  configFile: string;
}

/** Where the sample config has its keys. A .env file has no maps. */
const samplePrefix = ({ name }: FileFormat): string => (name === 'env' ? '' : 'server.');

/** These have no keys outside their sections, and systemd passes over only those that start with `X-`. */
const VERSION_KEYS: Readonly<Record<string, string>> = {
  'ini-python': 'emend.version',
  'ini-git': 'emend.version',
  'ini-systemd': 'X-Emend.Version',
};

const sampleMigration = (format: FileFormat) => ({
  name: '0001-rename-host.toml',
  text: `description = "Rename host to hostname"

[[operations]]
op = "rename_field"
from = "${samplePrefix(format)}host"
to = "hostname"
# Also where the owner has it commented out.
commented = true
`,
});

/** A config that someone relies on must not be changed by an example. */
const firstMigration = (isVersioned: boolean) => ({
  name: '0001-start.toml',
  text: SKELETONS.toml({ description: isVersioned ? 'Start keeping a version' : 'Say here what is outdated' }),
});

export interface InitFlags {
  /** False under `--no-version`. */
  version?: boolean;
  /** The default file that the program ships today. */
  defaults?: string;
}

export const extensionOf = (format: string): string =>
  `.${format
    .toLowerCase()
    .replace(/^hocon$/, 'conf')
    .replace(/-.*/, '')}`;

export async function starterProject(call: Call<InitFlags>, places: Places): Promise<NewFiles> {
  const { dir, migrationsDir, configFile } = places;
  const hasConfig = isTree(configFile) || existsSync(configFile);
  const [first = configFile] = isTree(configFile)
    ? await expandTyped([configFile], { format: call.flags.format, own: [migrationsDir] })
    : [];
  const own = hasConfig ? await readInput(first, call.flags) : undefined;
  const format = formatOfFile(own ?? { file: first }, call.flags);
  // A golden case's files keep only the extension, and the name may have said more.
  const byExtension = ifPossible(() => nameOfFormat(formatOf(`input${extname(first)}`, {}, own?.text)));
  const flags = {
    ...call.flags,
    format: call.flags.format ?? (byExtension === nameOfFormat(format) ? undefined : nameOfFormat(format)),
  };
  const hasMigrations = existsSync(migrationsDir) && (await listFolder(migrationsDir)).some(isMigrationFile);
  const versionKey =
    flags.version === false
      ? null
      : (flags.versionKey ??
        VERSION_KEYS[nameOfFormat(format)] ??
        (hasConfig && !hasMigrations ? await unusedVersionKey(call, first) : 'version'));
  const texts: NewFiles = new Map([[join(dir, PROJECT_FILE), projectText(places, versionKey, flags)]]);
  if (hasMigrations) return texts;

  const sample = own?.text ?? (await sampleConfig(format));
  const { name, text } = hasConfig ? firstMigration(versionKey !== null) : sampleMigration(format);
  if (!hasConfig) texts.set(configFile, sample);
  texts.set(join(migrationsDir, name), text);

  const golden = join(dir, 'golden', 'sample');
  if (existsSync(golden)) return texts;
  const migrator = createMigrator({ migrations: [parseMigration(text, { name })], versionKey });
  const options = { ...readingOf(flags), format: nameOfFormat(format), file: first, limits: flags.limit };
  const expected = await migrator.migrateText(sample, options).catch((error: unknown) => {
    // It has a version already, of migrations that are yet to be written.
    if (isEmendError(error) && error.code === 'TOO_NEW') return undefined;
    throw error;
  });
  if (!expected) return texts;
  const extension = flags.format ? extensionOf(flags.format) : extname(first);
  const like = (content: string) => (own ? { text: content, source: own } : content);
  texts.set(join(golden, `input${extension}`), like(sample));
  texts.set(join(golden, `expected${extension}`), like(expected.text));
  if (own && flags.encoding) texts.set(join(golden, 'case.toml'), `encoding = ${JSON.stringify(flags.encoding)}\n`);
  return texts;
}

/** A project whose releases are default files. Configs with no version are at 0, and came from this one. */
export async function projectFromDefaults(call: Call<InitFlags>, places: Places, file: string): Promise<NewFiles> {
  const { flags } = call;
  const source = await readConfigText(file, flags);
  const format = nameOfFormat(source.format);
  const versionKey = flags.versionKey ?? VERSION_KEYS[format] ?? (await unusedVersionKey(call, file));
  const version = parseVersion((await openText(source)).get(versionKey)) ?? 0;
  return new Map([
    [join(places.dir, PROJECT_FILE), projectText(places, versionKey, flags)],
    [join(places.dir, 'defaults', version + extensionFor(source)), source.text],
  ]);
}

const isTree = (place: string): boolean => (existsSync(place) ? statSync(place).isDirectory() : /[*{]/.test(place));

/** A `version` that a file has before its first migration is the version of something else. */
async function unusedVersionKey({ flags, output }: Call, file: string): Promise<string> {
  if (!(await readDocument(file, readOptionsOf(flags))).has('version')) return 'version';
  output.note(`${file} has a "version" of its own, so migrations will keep theirs in "config_version".`);
  return 'config_version';
}

function projectText(
  { dir, migrationsDir, configFile }: Places,
  versionKey: string | null,
  flags: Flags & InitFlags,
): string {
  const quoted = (path: string): string => JSON.stringify(relative(dir, path).replaceAll(sep, '/') || '.');
  const lines = [
    `migrations_dir = ${quoted(migrationsDir)}`,
    'golden_dir = "golden"',
    ...(flags.defaults === undefined ? [] : ['defaults_dir = "defaults"']),
    ...(versionKey === null
      ? ['# The configs hold no version, so every migration runs each time.', 'version_key = false']
      : ['# Where the config holds its version.', `version_key = ${JSON.stringify(versionKey)}`]),
    ...(flags.format ? [`format = ${JSON.stringify(flags.format)}`] : []),
    ...keysOfReading(flags).map((key) => `${key} = true`),
    '',
    `# The ${isTree(configFile) ? 'configs' : 'config'} that commands work on when they are given no file.`,
    ...(isTree(configFile) ? [`include = [${quoted(configFile)}]`] : ['[files]', `config = ${quoted(configFile)}`]),
  ];
  return `${lines.join('\n')}\n`;
}

async function sampleConfig(format: FileFormat): Promise<string> {
  const { parse, stringify } = await loadFormat(format);
  const server = { host: 'localhost', port: 8080 };
  const doc = parse(stringify(samplePrefix(format) ? { server } : server));
  doc.setComment(`${samplePrefix(format)}host`, 'The name that clients connect to.');
  return doc.toString();
}
