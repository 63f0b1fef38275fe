import { extname, join } from 'node:path';
import { joinMigrations } from '../../migrate/text/declarative/join.js';
import { DECLARATIVE } from '../../migrate/text/declarative/names.js';
import { isStep } from '../../migrate/projects/load/folder.js';
import { listFolder } from '../../migrate/projects/load/list.js';
import { readSnapshot } from '../../storage/snapshot.js';
import type { Call, Ending } from '../call.js';
import { createFiles } from '../create-files.js';
import { EXIT, failingWith, usageError } from '../failure.js';
import { STAGING, freeVersion, listMigrations, stemFor } from '../migration-files.js';
import { withSchema, withoutSchema } from '../schema-pointer.js';
import { openWorkspace } from '../workspace.js';

const inByteOrder = (a: string, b: string): number => Buffer.compare(Buffer.from(a), Buffer.from(b));

export async function run(call: Call, wanted: string): Promise<Ending> {
  const { flags, output } = call;
  const dryRun = !!flags.dryRun;
  const workspace = await openWorkspace(flags);
  const existing = await listMigrations(workspace);
  const version = freeVersion(wanted, workspace, existing);

  const staging = join(workspace.migrationsDir, STAGING);
  const merged = (await listFolder(staging)).filter((file) => isStep(file, workspace.options)).sort(inByteOrder);
  if (!merged.length) {
    output.warn(`Nothing is staged in ${staging}`);
    return { json: { dryRun, version, merged } };
  }
  const code = merged.find((file) => !DECLARATIVE.test(file));
  if (code) throw usageError('Code cannot be merged: move it out of next/, and name it for its version', code);

  const staged = await Promise.all(merged.map((file) => readSnapshot(file)));
  const parts = staged.map(({ file, text }) => ({ name: file, text: withoutSchema(text) }));
  const joined = await failingWith(EXIT.invalid, () => joinMigrations(parts));
  const file = join(workspace.migrationsDir, stemFor(version, existing) + extname(merged[0]!));
  // A relative pointer would lead astray from the folder above.
  const hadPointer = staged.some((one, index) => one.text !== parts[index]!.text);
  const text = hadPointer ? withSchema('migration', file, joined) : joined;
  const removals = staged.map((snapshot) => ({ file: snapshot.file, data: null, expected: snapshot }));
  await createFiles(call, new Map([[file, text]]), removals);
  for (const name of merged) output.note(`${dryRun ? 'Would remove' : 'Removed'} ${name}`);
  return { json: { dryRun, version, file, merged } };
}
