/** What a step may reach outside its documents. */
import { readdir, readFile, stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { EmendError } from '../../document/basics/errors.js';
import { type PlannedStep, describeStep } from '../text/history.js';
import type { Answers, MigrationFs } from '../text/types.js';

export function createFs(file: string | undefined, overrides: Partial<MigrationFs> = {}): MigrationFs {
  const at = (path: string): string => resolve(file ? dirname(file) : '.', path);
  const statOf = (path: string) => stat(at(path)).catch(() => undefined);
  return {
    exists: async (path) => !!(await statOf(path)),
    readFile: (path) => readFile(at(path), 'utf8'),
    readdir: async (path) => (await readdir(at(path))).sort(),
    isDirectory: async (path) => !!(await statOf(path))?.isDirectory(),
    ...overrides,
  };
}

/** What will answer these steps' questions. Fails before any of them runs if nothing can. */
export async function answersFor(
  steps: readonly PlannedStep[],
  given: Answers | undefined,
  file: string | undefined,
): Promise<Answers> {
  const asking = steps.find(({ migration }) => migration.interactive);
  if (given || !asking) return given ?? {};
  if (process.stdin.isTTY && process.stderr.isTTY) return (await import('./terminal.js')).terminalAnswers;
  const advice = 'run it on one, or take the default answers with --yes (in code, `prompt: {}`)';
  const reason = `Migration ${describeStep(asking)} is interactive, and there is no terminal to ask on; ${advice}`;
  throw new EmendError('MIGRATION_FAILED', reason, { file });
}
