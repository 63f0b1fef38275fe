/** Many editors save in several moves, between which the file is missing, empty or cut short, and may well parse. */
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { sleepSync } from '../storage/busy.js';
import { ifPossible } from '../storage/errors.js';

const PAUSE = 20;
const MAX_WAIT = { empty: 1500, missing: 1000, cutShort: 500 };

/** Waits while the file looks like a save under way. `known` is what it held before. */
export async function waitForSave(file: string, known: Buffer | undefined): Promise<void> {
  for (const start = Date.now(); isBeingSaved(file, known, start);) await sleep(PAUSE);
}

export function waitForSaveSync(file: string, known: Buffer | undefined): void {
  for (const start = Date.now(); isBeingSaved(file, known, start);) sleepSync(PAUSE);
}

function isBeingSaved(file: string, known: Buffer | undefined, waitingSince: number): boolean {
  if (!known?.length) return false;
  const stats = ifPossible(() => fs.statSync(file));
  const age = Date.now() - Math.min(waitingSince, stats?.mtimeMs ?? Infinity);
  if (!stats) return age < MAX_WAIT.missing;
  if (stats.size === 0) return age < MAX_WAIT.empty;
  if (stats.size >= known.length || age >= MAX_WAIT.cutShort) return false;
  const bytes = ifPossible(() => fs.readFileSync(file));
  return !!bytes && bytes.length < known.length && bytes.equals(known.subarray(0, bytes.length));
}
