/** Replaces several files so that recover.ts can finish or undo it from any point. */
import fs from 'node:fs';
import { basename, dirname, relative, sep } from 'node:path';
import { EmendError } from '../document/basics/errors.js';
import { readRegularFile, readSideRecord } from './bounded-read.js';
import { asBusy, withRetries } from './busy.js';
import { warnNotDurable } from './durable.js';
import { fileError, ifPossible } from './errors.js';
import { markerOf, tempOf } from './paths.js';
import type { Permissions } from './permissions.js';
import { RECORD_VERSION, type Step, type Transaction, digestOf, newHash } from './record.js';
import { Recovery, removeMarkers } from './recover.js';
import { assertUnchanged, replaceFile } from './replace.js';
import type { TempFiles } from './temp-files.js';
import { type Write, isCompanion } from './write.js';

/** `writes` have their new content in temp files already. `checkAll` runs just before the first of them is replaced. */
export async function runTransaction(
  writes: readonly Write[],
  temps: TempFiles,
  permissions: Permissions,
  checkAll: () => void,
): Promise<void> {
  const members = [...new Set(writes.map(({ member }) => member))];
  const transaction: Transaction = { id: temps.id, members, steps: [] };
  const folders = [...members, ...writes.map(({ target }) => target)].map((path) => dirname(path));
  let current = writes.at(-1)!;
  let begun = false;
  const marked: string[] = [];
  try {
    for (current of writes) {
      transaction.steps.push(keepOld(current, temps, permissions, current === writes.at(-1)));
      if (temps.hasManyOpen) await temps.flush();
    }
    // The record comes last, so that once it exists, every member leads to it.
    for (const member of members.toReversed()) {
      writeMarker(member, transaction, temps, permissions);
      marked.push(member);
      if (temps.hasManyOpen) await temps.flush();
    }
    await temps.flush(folders);

    checkAll();
    begun = true;
    for (current of writes) {
      const { target, file, data, expected } = current;
      const temp = data === null ? null : tempOf(target, temps.id, 'new');
      const check = () => assertUnchanged(target, file, expected);
      current.result = replaceFile(temp, target, { check, companion: isCompanion(current) });
    }
  } catch (error) {
    const cause = fileError(error, 'write', current.file);
    try {
      const done = transaction.steps.filter((_, index) => writes[index]?.result.changed);
      if (begun) new Recovery({ ...transaction, steps: done }).undo();
      removeMarkers(marked.reverse());
    } catch {
      const reason = `The write failed and could not be taken back; the next access finishes or undoes it (${(cause as Error).message})`;
      throw new EmendError('RECOVERY_FAILED', reason, { file: current.file, cause });
    }
    throw cause;
  }
  await temps.flush(folders).catch((error: unknown) => warnNotDurable(current.file, error));
  ifPossible(() => removeMarkers(members));
}

/** What the file holds. A link in a companion's place holds nothing: what it points at is not ours to copy. */
export function formerContent(write: Write): Buffer | undefined {
  const { target, expected } = write;
  if (expected) return expected.bytes;
  if (!fs.lstatSync(target, { throwIfNoEntry: false })?.isFile()) return undefined;
  return isCompanion(write) ? readSideRecord(target)?.bytes : readRegularFile(target);
}

/** The last file is never put back, since all are new once it is. Like a new file, it gets only an empty witness. */
function keepOld(write: Write, temps: TempFiles, permissions: Permissions, isLast: boolean): Step {
  const { target, data } = write;
  const digest = (bytes: Uint8Array | undefined) => (bytes ? newHash().update(bytes).digest('hex') : null);
  const old = formerContent(write);
  const copy = tempOf(target, temps.id, 'old');
  if (old && !isLast) fs.writeFileSync(temps.create(copy, permissions.of(target), 0o600), old);
  else temps.createWitness(copy);
  const next = ArrayBuffer.isView(data) ? digest(data) : digestOf(tempOf(target, temps.id, 'new'));
  return { path: target, old: digest(old), new: next };
}

/** Paths are relative: a folder may move. */
function writeMarker(member: string, { id, members, steps }: Transaction, temps: TempFiles, permissions: Permissions) {
  const folder = dirname(member);
  const from = (path: string) =>
    dirname(path) === folder ? basename(path) : relative(folder, path).replaceAll(sep, '/');
  const isRecord = member === members[0];
  const content = isRecord
    ? { members: members.map(from), steps: steps.map((step) => ({ ...step, path: from(step.path) })) }
    : { leader: from(members[0]!) };
  const temp = tempOf(member, id, 'marker');
  const text = JSON.stringify({ version: RECORD_VERSION, id, ...content }, null, 2);
  fs.writeFileSync(temps.create(temp, permissions.sharedBy(isRecord ? members : [member])), `${text}\n`);
  try {
    withRetries(() => fs.renameSync(temp, markerOf(member)));
  } catch (error) {
    throw asBusy(error, member);
  }
}
