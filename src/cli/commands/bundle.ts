import { chmodSync, existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, extname, parse, resolve } from 'node:path';
import { type KindName, SIGNATURE } from '../../bundle/kinds.js';
import { makeBundle } from '../../bundle/make.js';
import { EmendError } from '../../document/basics/errors.js';
import { withRegularFile } from '../../storage/bounded-read.js';
import { commitFiles } from '../../storage/commit.js';
import { explained } from '../../storage/errors.js';
import { formatReport } from '../../testing/report.js';
import type { Call, Ending } from '../call.js';
import { createFolder } from '../create-files.js';
import { EXIT, usageError } from '../failure.js';
import { STDIN } from '../input.js';
import { count, hasColour } from '../output.js';
import { loadProject, openWorkspace } from '../workspace.js';

const BY_EXTENSION: Record<string, KindName> = { '.mjs': 'script', '.html': 'page' };

export async function run({ flags, output }: Call<{ as?: KindName; name?: string }>, file: string): Promise<Ending> {
  if (file === STDIN) throw usageError('Name the file to write, such as upgrade.mjs');
  const kind = flags.as ?? BY_EXTENSION[extname(file).toLowerCase()];
  if (!kind) throw usageError('Say what to write with --as script, page or module', file);
  const name = flags.name ?? parse(file).name;
  if (!name.trim() || /\p{Cc}/u.test(name)) throw usageError('--name must be one line of text');
  checkReplaceable(file);

  const workspace = await openWorkspace(flags);
  const { projectFile, migrationsDir, goldenDir } = workspace;
  const { options } = await loadProject(workspace);
  const { text, formats, cases } = await makeBundle(
    {
      projectFile: resolve(migrationsDir) === projectFile?.migrationsDir ? projectFile.file : undefined,
      options: { ...options, versionKey: workspace.options.versionKey },
      reading: { ...workspace.reading, encoding: flags.encoding },
      goldenDir,
    },
    kind,
    name,
  );

  const bytes = Buffer.byteLength(text);
  const json = { file, as: kind, bytes, formats, cases, dryRun: !!flags.dryRun };
  if (cases.some(({ ok }) => !ok)) {
    const report = {
      ok: false,
      dir: goldenDir,
      cases,
      updateRefused: false,
      unexercised: { steps: [], operations: [] },
    };
    output.data(formatReport(report, { colour: hasColour(process.stdout) }));
    output.error(`The golden cases fail in the ${kind}, so ${file} was not written`);
    return { exitCode: EXIT.different, json };
  }
  if (!flags.dryRun) await write(file, text, kind === 'script');
  const defaults = Object.keys(options.defaults ?? {}).length;
  const holds = `${count(options.migrations.length, 'migration')}${defaults ? ` and ${count(defaults, 'default file')}` : ''} for ${formats.join(', ')}`;
  output.note(
    `${flags.dryRun ? 'Would write' : 'Wrote'} ${file}: a ${kind} of ${Math.ceil(bytes / 1000)} KB with ${holds}`,
  );
  output.note(
    cases.length ? `It passes ${count(cases.length, 'golden case')}.` : 'There are no golden cases to try it on.',
  );
  return { json };
}

/** `emend bundle app.toml` is an easy slip, since the other commands take the config there. */
function checkReplaceable(file: string): void {
  if (!existsSync(file)) return;
  const old = explained('read', file, () => withRegularFile(file, 'follow', (fd) => readFileSync(fd)));
  if (!old.length || old.subarray(0, 200).includes(SIGNATURE)) return;
  throw new EmendError('FILE_EXISTS', 'This file exists, and is no bundle; name another, or remove it first', { file });
}

async function write(file: string, data: string, isExecutable: boolean): Promise<void> {
  createFolder(dirname(file));
  await commitFiles([{ file, data }]);
  if (!isExecutable) return;
  // Whoever may read it may run it.
  const { mode } = statSync(file);
  explained('write', file, () => chmodSync(file, mode | ((mode & 0o444) >> 2)));
}
