/** Replaces several files so that recover.ts can finish or undo it from any point. */
import fs from 'node:fs';
import { dirname, relative, sep } from 'node:path';
import { EmendError } from '../document/basics/errors.js';
import type { Write } from './commit.js';
import { fileError, ifPossible, tolerating } from './errors.js';
import { markerOf, tempOf } from './paths.js';
import { digestOf, newHash, RECORD_VERSION, removeMarkers, undo, type Step, type Transaction } from './recover.js';
import { assertUnchanged, replaceFile, warnNotDurable, withRetries } from './replace.js';
import { sharedAccess, type TempFiles } from './temp-files.js';

/** `writes` have their new content in temp files already. `checkAll` runs just before the first of them is replaced. */
export async function runTransaction(writes: readonly Write[], temps: TempFiles, checkAll: () => void): Promise<void> {
  const members = [...new Set(writes.map(({ member }) => member))];
  const transaction: Transaction = { id: temps.id, members, steps: [] };
  const folders = [...members, ...writes.map(({ target }) => target)].map((path) => dirname(path));
  let current = writes.at(-1)!;
  let begun = false;
  try {
    for (current of writes) {
      transaction.steps.push(keepOld(current, temps, current === writes.at(-1)));
      await temps.flushIfMany();
    }
    await writeMarkers(transaction, temps);
    await temps.syncFolders(folders);

    checkAll();
    begun = true;
    for (current of writes) {
      const { target, file, data, expected, originals } = current;
      const temp = data === null ? null : tempOf(target, temps.id, 'new');
      const check = () => assertUnchanged(target, file, expected);
      current.result = replaceFile(temp, target, { check, companion: originals.length > 0 });
    }
  } catch (error) {
    const cause = fileError(error, 'write', current.file);
    try {
      const done = transaction.steps.filter((_, index) => writes[index]?.result.changed);
      if (begun) undo({ ...transaction, steps: done });
      removeMarkers(transaction);
    } catch {
      const reason = `The write failed and could not be taken back; the next access finishes or undoes it (${(cause as Error).message})`;
      throw new EmendError('RECOVERY_FAILED', reason, { file: current.file, cause });
    }
    throw cause;
  }
  await temps.syncFolders(folders).catch((error: unknown) => warnNotDurable(current.file, error));
  ifPossible(() => removeMarkers(transaction));
}

/** The last file is never put back, since all are new once it is. Like a new file, it gets only an empty witness. */
function keepOld({ target, data, expected }: Write, temps: TempFiles, isLast: boolean): Step {
  const digest = (bytes: Uint8Array | undefined) => (bytes ? newHash().update(bytes).digest('hex') : null);
  const old = expected ? expected.bytes : tolerating(['ENOENT'], () => fs.readFileSync(target));
  const copy = tempOf(target, temps.id, 'old');
  if (old && !isLast) fs.writeFileSync(temps.create(copy, fs.statSync(target, { throwIfNoEntry: false })), old);
  else fs.closeSync(fs.openSync(copy, 'wx', 0o600));
  const next = ArrayBuffer.isView(data) ? digest(data) : digestOf(tempOf(target, temps.id, 'new'));
  return { path: target, old: digest(old), new: next };
}

/** The record comes last, so that once it exists, every member leads to it. Paths are relative: a folder may move. */
async function writeMarkers({ id, members, steps }: Transaction, temps: TempFiles): Promise<void> {
  const [leader = '', ...others] = members;
  const from = (member: string, path: string) => relative(dirname(member), path).replaceAll(sep, '/');
  const write = (member: string, content: object, describes: string[]) => {
    const temp = tempOf(member, id, 'marker');
    const text = JSON.stringify({ version: RECORD_VERSION, id, ...content }, null, 2);
    fs.writeFileSync(temps.create(temp, sharedAccess(describes)), `${text}\n`);
    withRetries(() => fs.renameSync(temp, markerOf(member)));
  };
  for (const member of others) {
    write(member, { leader: from(member, leader) }, [member]);
    await temps.flushIfMany();
  }
  const record = {
    members: members.map((member) => from(leader, member)),
    steps: steps.map((step) => ({ ...step, path: from(leader, step.path) })),
  };
  write(leader, record, members);
}
