/**
 * Finishing or undoing a transaction from its record. A record alone proves nothing: a file is touched only if it has
 * the content that the record names, and whoever left the traces beside it could have changed it themselves.
 */
import fs from 'node:fs';
import { dirname } from 'node:path';
import { EmendError } from '../document/basics/errors.js';
import { placeOfBackup } from './backups.js';
import { isClaimed } from './claim.js';
import { syncFolderNow } from './durable.js';
import { explained, ifPossible } from './errors.js';
import { isActiveId, isTrustedFor } from './owner.js';
import { TEMP_KINDS, lockFolderOf, markerOf, tempOf } from './paths.js';
import { type Step, type Transaction, cannotRecover, digestOf, readMarker, transactionOf } from './record.js';
import { replaceFile } from './replace.js';
import { removeFile } from './temp-files.js';

type Content = 'old' | 'new';

const STICKY = 0o1000;

const lstat = (path: string) => fs.lstatSync(path, { throwIfNoEntry: false });

/** The files to lock before `recover(member)`; none when there is nothing to recover. */
export function filesToRecover(member: string): string[] {
  if (!fs.existsSync(markerOf(member))) return [];
  return explained('read', member, () => {
    if (isActiveId(readMarker(member)?.id ?? '')) return [];
    return [member, ...(transactionOf(member)?.members ?? [])];
  });
}

/** Does nothing if, by now, recovery needs other files than the `locked` ones. */
export function recover(member: string, locked: readonly string[]): void {
  const needed = filesToRecover(member);
  const held = new Set(locked);
  if (needed.length === 0 || !needed.every((file) => held.has(file))) return;
  explained('write', member, () => {
    const transaction = transactionOf(member);
    if (transaction) {
      const recovery = new Recovery(transaction);
      if (!recovery.finish()) recovery.undo();
      removeMarkers(transaction.members);
      recovery.removeTemps();
    }
    removeFile(markerOf(member));
  });
}

/** A reader who is refused, with `error`, can neither queue nor recover. That is no matter while the writer lives. */
export function leaveToWriter(member: string, error: unknown): void {
  if (!(error instanceof EmendError) || !['READ_ONLY', 'PERMISSION_DENIED'].includes(error.code)) throw error;
  if (explained('read', member, () => isClaimed(lockFolderOf(member))) || !fs.existsSync(markerOf(member))) return;
  const reason = 'An earlier write was interrupted. To finish it, read the file once as a user who may write it';
  throw new EmendError('RECOVERY_FAILED', reason, { file: member, cause: error });
}

/** The record goes first, which ends the transaction. */
export function removeMarkers(members: readonly string[]): void {
  for (const member of members) removeFile(markerOf(member));
}

export class Recovery {
  readonly #members: ReadonlySet<string>;
  /** A genuine step is a member, or a companion beside one. */
  readonly #folders: ReadonlySet<string>;

  constructor(private readonly transaction: Transaction) {
    this.#members = new Set(transaction.members);
    this.#folders = new Set(transaction.members.map((member) => dirname(member)));
  }

  finish(): boolean {
    const { steps } = this.transaction;
    const left = steps.filter((step) => !['new', 'edited after'].includes(this.#stateOf(step)));
    const ready = left.filter((step) => this.#stateOf(step) === 'old' && this.#has(step, 'new'));
    // Once the last file is new, all were: one that is old again was put back by its owner, and stays so.
    if (ready.length < left.length && this.#stateOf(steps.at(-1)!) !== 'new') return false;
    for (const step of ready) this.#apply(step, 'new');
    syncFoldersOf(steps.filter((step) => this.#isWitnessed(step)));
    return true;
  }

  undo(): void {
    const { members, steps } = this.transaction;
    const replaced = steps.filter((step) => this.#stateOf(step) === 'new').reverse();
    const stuck = replaced.find((step) => !this.#has(step, 'old'));
    if (stuck) throw cannotRecover(members[0]!, `the former content of ${stuck.path} is gone`);

    for (const step of steps) {
      if (step.old === null || this.#stateOf(step) !== 'edited after' || !this.#has(step, 'old')) continue;
      const backup = placeOfBackup(step.path, 'interrupted').path;
      fs.renameSync(this.#temp(step, 'old'), backup);
      const warning = `${step.path} was edited after an interrupted write, and stays as edited. Its former content is in ${backup}`;
      process.emitWarning(warning, 'EmendWarning');
    }
    for (const step of replaced) this.#apply(step, 'old');
    syncFoldersOf(replaced);
  }

  removeTemps(): void {
    for (const step of this.transaction.steps) {
      if (!this.#isWitnessed(step)) continue;
      for (const kind of TEMP_KINDS) ifPossible(() => removeFile(this.#temp(step, kind)));
    }
  }

  #temp({ path }: Step, kind: (typeof TEMP_KINDS)[number]): string {
    return tempOf(path, this.transaction.id, kind);
  }

  /**
   * Whether the step's `old` temp file, its witness, lies beside the file. That shows that the record's author could write
   * there. In /tmp anyone can create a file but not replace one, so only a witness of ours or of the file's owner counts.
   */
  #isWitnessed(step: Step): boolean {
    const witness = this.#folders.has(dirname(step.path)) ? lstat(this.#temp(step, 'old')) : undefined;
    if (!witness?.isFile()) return false;
    if (!(fs.statSync(dirname(step.path)).mode & STICKY)) return true;
    const { author = witness.uid } = this.transaction;
    const file = lstat(step.path);
    return !file || (isTrustedFor(witness.uid, file) && isTrustedFor(author, file));
  }

  /** Whether the file can be given this content, or be deleted where that is none. */
  #has(step: Step, content: Content): boolean {
    if (!this.#isWitnessed(step)) return false;
    if (content === 'old' && step.old === null) return true;
    const temp = this.#temp(step, content);
    if (digestOf(temp) !== step[content]) return false;
    return step[content] === null || this.transaction.author === undefined || mayReplace(temp, step.path);
  }

  #stateOf(step: Step): Content | 'edited before' | 'edited after' {
    const digest = digestOf(step.path);
    if (digest === step.new) return 'new';
    if (digest === step.old) return 'old';
    const replaced = step.new !== null && this.#isWitnessed(step) && !fs.existsSync(this.#temp(step, 'new'));
    return replaced ? 'edited after' : 'edited before';
  }

  #apply(step: Step, content: Content): void {
    const temp = step[content] === null ? null : this.#temp(step, content);
    replaceFile(temp, step.path, { companion: !this.#members.has(step.path) });
  }
}

/** A temp file with another owner or group is written into the file, with our rights and under each of its names. */
function mayReplace(temp: string, target: string): boolean {
  const [{ uid, gid }, file] = [fs.lstatSync(temp), lstat(target)];
  if (!file || (uid === file.uid && gid === file.gid)) return true;
  const writable = file.mode & (gid === file.gid ? 0o020 : 0o002);
  return file.nlink === 1 && (isTrustedFor(uid, file) || writable !== 0);
}

function syncFoldersOf(steps: readonly Step[]): void {
  for (const folder of new Set(steps.map(({ path }) => dirname(path)))) syncFolderNow(folder);
}
