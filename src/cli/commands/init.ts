import { existsSync } from 'node:fs';
import { dirname, extname, join, resolve } from 'node:path';
import { EmendError } from '../../document/basics/errors.js';
import { MIGRABLE_FILE, PROJECT_FILE } from '../../migrate/projects/project-file.js';
import { expandHome } from '../../storage/paths.js';
import type { Call, Ending } from '../call.js';
import { createFiles, createFolder } from '../create-files.js';
import { usageError } from '../failure.js';
import { STDIN, checkPaths } from '../input.js';
import { STAGING } from '../migration-files.js';
import { withSchema } from '../schema-pointer.js';
import { type InitFlags, extensionOf, projectFromDefaults, starterProject } from '../starter-project.js';

export async function run(call: Call<InitFlags>, config?: string): Promise<Ending> {
  const { flags, output } = call;
  if (config === STDIN) throw usageError('A project needs a file, not standard input');
  if (flags.versionKey !== undefined) checkPaths(flags.versionKey);
  if (flags.versionKey !== undefined && flags.version === false)
    throw usageError('Give --version-key or --no-version, not both');
  if (flags.defaults !== undefined && flags.version === false)
    throw usageError('--defaults needs a version key, to tell which defaults a config came from');
  const dir = flags.configDir ?? '.';
  const file = [PROJECT_FILE, MIGRABLE_FILE].map((name) => join(dir, name)).find((path) => existsSync(path));
  if (file) throw new EmendError('FILE_EXISTS', 'There is a project here already', { file });

  const migrationsDir = flags.migrations ?? join(dir, 'migrations');
  const extension = flags.format ? extensionOf(flags.format) : extname(flags.defaults ?? '') || '.toml';
  const configFile = (config && expandHome(config)) ?? join(dir, `config${extension}`);
  const places = { dir, migrationsDir, configFile };
  const texts = await (flags.defaults === undefined
    ? starterProject(call, places)
    : projectFromDefaults(call, places, flags.defaults));
  for (const [name, text] of texts) {
    if (typeof text !== 'string') continue;
    if (name === join(dir, PROJECT_FILE)) texts.set(name, withSchema('project', name, text));
    else if (name !== configFile && resolve(dirname(name)) === resolve(migrationsDir))
      texts.set(name, withSchema('migration', name, text));
  }
  await createFiles(call, texts);
  const [copy] = [...texts].flatMap(([name, text]) => (typeof text === 'string' ? [] : { name, ...text }));
  if (copy) output.note(`${copy.name} is a copy of ${copy.source.file}; take any secrets out before you commit it.`);
  if (flags.defaults !== undefined) {
    output.note('\nNext: at each release, run `emend new <name> --defaults <the new default file>`.');
  } else if (!flags.dryRun) {
    createFolder(join(migrationsDir, STAGING));
    output.note('\nNext: `emend migrate --dry-run` shows what would change, `emend test` runs the golden cases,');
    output.note('and `emend new <name>` starts another migration.');
  }
  return { json: { dryRun: !!flags.dryRun, created: [...texts.keys()] } };
}
