/**
 * What a transaction stores, and finishing or undoing one from that. docs/files.md describes the format.
 * A record alone proves nothing: a file is touched only if it has the content that the record names, and a temp file
 * with the transaction's id lies beside it.
 */
import fs from 'node:fs';
import { dirname, resolve } from 'node:path';
import { EmendError } from '../document/basics/errors.js';
import { isClaimed } from './claim.js';
import { explained, ifPossible, tolerating } from './errors.js';
import { isActiveId, isId } from './owner.js';
import { lockFolderOf, markerOf, TEMP_KINDS, tempOf } from './paths.js';
import { freeBackupPath, replaceFile } from './replace.js';
import { removeFile, syncFolder } from './temp-files.js';

export const RECORD_VERSION = 1;

/** `old` and `new` are SHA-256 digests, or null for no file. */
export interface Step {
  path: string;
  old: string | null;
  new: string | null;
}

/** The first member's marker is the record. Those of the others only point at that member. */
export interface Transaction {
  id: string;
  /** The locked files, each of which has a marker beside it. */
  members: string[];
  steps: Step[];
}

type Marker = Transaction | { id: string; leader: string };

export const newHash = () => process.getBuiltinModule('node:crypto').createHash('sha256');

export function digestOf(path: string): string | null {
  const fd = tolerating(['ENOENT', 'ENOTDIR'], () => fs.openSync(path, fs.constants.O_NONBLOCK));
  if (fd === undefined) return null;
  try {
    if (!fs.fstatSync(fd).isFile()) return 'not a file';
    const hash = newHash();
    const chunk = Buffer.allocUnsafe(64 * 1024);
    for (let length; (length = fs.readSync(fd, chunk));) hash.update(chunk.subarray(0, length));
    return hash.digest('hex');
  } finally {
    fs.closeSync(fd);
  }
}

function cannotRecover(member: string, why: string): EmendError {
  const advice = `Check the file and those written with it, then delete ${markerOf(member)}`;
  return new EmendError('RECOVERY_FAILED', `An earlier write was interrupted, and ${why}. ${advice}`, { file: member });
}

function readMarker(member: string): Marker | undefined {
  const text = tolerating(['ENOENT', 'ENOTDIR'], () => fs.readFileSync(markerOf(member), 'utf8'));
  // A power cut can leave a marker without content, but only before any file was replaced.
  if (text === undefined || /^\0*$/.test(text)) return undefined;
  const { version, id, leader, members, steps } = ifPossible(() => JSON.parse(text) as Record<string, unknown>) ?? {};
  if (typeof version === 'number' && version > RECORD_VERSION) {
    throw cannotRecover(member, 'only the newer version of Emend that made it can finish it');
  }
  const absolute = (path: unknown) => resolve(dirname(member), path as string);
  const isDigest = (digest: unknown) => digest === null || typeof digest === 'string';
  const marker = ifPossible(() => {
    if (version !== RECORD_VERSION || !isId(id)) return undefined;
    if (leader !== undefined) return { id, leader: absolute(leader) };
    const resolved = (steps as Step[]).map((step) => ({ ...step, path: absolute(step.path) }));
    if (!resolved.every((step) => isDigest(step.old) && isDigest(step.new))) return undefined;
    return { id, members: [member, ...(members as unknown[]).slice(1).map(absolute)], steps: resolved };
  });
  if (!marker) throw cannotRecover(member, 'its record is damaged');
  return marker;
}

const carries = (member: string, id: string) => ifPossible(() => readMarker(member))?.id === id;

function transactionOf(member: string): Transaction | undefined {
  const marker = readMarker(member);
  const record = marker && 'leader' in marker ? readMarker(marker.leader) : marker;
  return record && 'steps' in record && record.id === marker?.id ? record : undefined;
}

/** The files to lock before `recover(member)`; none when there is nothing to recover. */
export function filesToRecover(member: string): string[] {
  if (!fs.existsSync(markerOf(member))) return [];
  return explained('read', member, () => {
    if (isActiveId(readMarker(member)?.id ?? '')) return [];
    const transaction = transactionOf(member);
    return [member, ...(transaction?.members.filter((other) => carries(other, transaction.id)) ?? [])];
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
      if (!finish(transaction)) undo(transaction);
      const { id, steps } = transaction;
      removeMarkers(transaction);
      for (const { path } of steps) for (const kind of TEMP_KINDS) ifPossible(() => removeFile(tempOf(path, id, kind)));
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
export function removeMarkers({ id, members }: Transaction): void {
  for (const member of members) {
    const marker = member === members[0] ? readMarker(member) : ifPossible(() => readMarker(member));
    if (marker?.id === id) removeFile(markerOf(member));
  }
}

/** Where others may create files, as in /tmp, only a temp file of ours or of the file's owner counts. */
function isWitnessed({ path }: Step, id: string): boolean {
  const witness = ifPossible(() => fs.lstatSync(tempOf(path, id, 'old')));
  if (!witness?.isFile()) return false;
  if (!(fs.statSync(dirname(path)).mode & 0o1000)) return true;
  return [0, process.geteuid?.(), ifPossible(() => fs.lstatSync(path))?.uid].includes(witness.uid);
}

function stateOf(step: Step, id: string): 'old' | 'new' | 'edited before' | 'edited after' {
  const digest = digestOf(step.path);
  if (digest === step.new) return 'new';
  if (digest === step.old) return 'old';
  const replaced = step.new !== null && isWitnessed(step, id) && !fs.existsSync(tempOf(step.path, id, 'new'));
  return replaced ? 'edited after' : 'edited before';
}

/** Gives a step's file its content of one kind, or deletes it where that is none. */
function apply({ id, members }: Transaction, step: Step, kind: 'old' | 'new'): void {
  const temp = step[kind] === null ? null : tempOf(step.path, id, kind);
  replaceFile(temp, step.path, { companion: !members.includes(step.path) });
}

function finish(transaction: Transaction): boolean {
  const { id, steps } = transaction;
  const left = steps.filter((step) => !['new', 'edited after'].includes(stateOf(step, id)));
  const isReady = (step: Step) =>
    stateOf(step, id) === 'old' && isWitnessed(step, id) && digestOf(tempOf(step.path, id, 'new')) === step.new;
  const ready = left.filter(isReady);
  // Once the last file is new, all were: one that is old again was put back by its owner, and stays so.
  if (ready.length < left.length && stateOf(steps.at(-1)!, id) !== 'new') return false;
  for (const step of ready) apply(transaction, step, 'new');
  syncFoldersOf(steps.filter((step) => isWitnessed(step, id)));
  return true;
}

export function undo(transaction: Transaction): void {
  const { id, members, steps } = transaction;
  const hasCopy = (step: Step) => isWitnessed(step, id) && digestOf(tempOf(step.path, id, 'old')) === step.old;
  const replaced = steps.filter((step) => stateOf(step, id) === 'new').reverse();
  const stuck = replaced.find((step) => !(step.old === null ? isWitnessed(step, id) : hasCopy(step)));
  if (stuck) throw cannotRecover(members[0]!, `the former content of ${stuck.path} is gone`);

  for (const { path } of steps.filter((step) => stateOf(step, id) === 'edited after' && hasCopy(step))) {
    const backup = freeBackupPath(path, 'interrupted');
    fs.renameSync(tempOf(path, id, 'old'), backup);
    const warning = `${path} was edited after an interrupted write, and stays as edited. Its former content is in ${backup}`;
    process.emitWarning(warning, 'EmendWarning');
  }
  for (const step of replaced) apply(transaction, step, 'old');
  syncFoldersOf(replaced);
}

function syncFoldersOf(steps: readonly Step[]): void {
  for (const folder of new Set(steps.map(({ path }) => dirname(path)))) syncFolder(folder);
}
