/** Everything that `emend validate` reports about a folder of migrations. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { EmendError } from '../../../document/basics/errors.js';
import { type Script, inspect } from '../../text/declarative/inspect.js';
import { CODE, NAMING_RULE, baseName, versionInName } from '../../text/declarative/names.js';
import { type Configs, type Finding, review } from '../../text/declarative/review.js';
import { dataIn, sourceOf } from '../../text/declarative/source.js';
import { openSource, positionOf } from '../../text/declarative/written.js';
import { History } from '../../text/history.js';
import type { DefaultFiles } from '../../text/release/default-files.js';
import type { Migration } from '../../text/types.js';
import { compareVersions } from '../../text/version.js';
import { type LoadMigrationsOptions, isStep, loadMigrationFile, loadStep } from './folder.js';
import { isMigrationFile, listFolder, pathOf, readText } from './list.js';

export interface Problem {
  severity: 'error' | 'warning';
  message: string;
  file?: string;
  line?: number;
  column?: number;
}

export type CheckOptions = LoadMigrationsOptions & Configs & { defaultFiles?: DefaultFiles | undefined };

/** `count` is the number of migration files, with those in `next/`. */
export async function checkMigrations(
  folder: string | URL,
  options: CheckOptions = {},
): Promise<{ count: number; problems: Problem[] }> {
  const problems: Problem[] = [];
  const files = await listFolder(pathOf(folder));
  const released = files.filter((file) => isStep(file, options));
  const next = join(pathOf(folder), 'next');
  const staged = existsSync(next) ? (await listFolder(next)).filter(isMigrationFile) : [];

  for (const file of files.filter((one) => /^\d[^~]*(?<!\.map|\.md)$/.test(baseName(one)) && !isMigrationFile(one))) {
    problems.push({
      severity: 'warning',
      message: 'This file is passed over: a migration ends in .toml, .yaml, .ts, .js or .mjs',
      file,
    });
  }
  const steps: Migration[] = [];
  for (const file of released) steps.push(...(await checkReleased(file, options, problems)));
  for (const file of staged) {
    const check = CODE.test(file) ? loadMigrationFile(file) : checkDeclarative(file, options, problems);
    await check.catch((error: unknown) => problems.push(problemOf(error)));
  }
  problems.push(...checkHistory([...steps, ...(options.defaultFiles?.stepsBeside(steps) ?? [])]));
  return { count: released.length + staged.length, problems };
}

/** The versions that the file leads between, as far as it tells. A broken file is no gap as well. */
async function checkReleased(file: string, options: CheckOptions, problems: Problem[]): Promise<Migration[]> {
  const to = versionInName(file);
  let from: Migration['from'];
  try {
    if (CODE.test(file)) return [await loadStep(file, options)];
    if (to === undefined) problems.push({ severity: 'error', message: NAMING_RULE, file });
    from = (await checkDeclarative(file, options, problems)).heading.from;
  } catch (error) {
    problems.push(problemOf(error));
  }
  return to === undefined ? [] : [{ to, from, up() {}, source: file }];
}

async function checkDeclarative(file: string, options: CheckOptions, problems: Problem[]): Promise<Script> {
  const source = sourceOf(file, readText(file));
  const script = inspect(dataIn(source));
  const doc = await openSource(source);
  const flaws = script.flaws.map(({ at, message, tolerance }): Finding => {
    return { severity: options.migrable && tolerance === 'ignore' ? 'warning' : 'error', message, at };
  });
  const findings = [...flaws, ...review(script, doc, options)];
  const found = findings.map(({ at, ...finding }) => ({ ...finding, file, ...positionOf(doc, at) }));
  problems.push(...found.sort((a, b) => a.line - b.line || a.column - b.column));
  return script;
}

/** A history stops at its first fault, so it is built again without the file that it blamed. */
function checkHistory(steps: readonly Migration[]): Problem[] {
  let history: History;
  try {
    history = new History(steps);
  } catch (error) {
    const problem = problemOf(error);
    const others = steps.filter(({ source }) => source !== problem.file);
    return [problem, ...(others.length < steps.length ? checkHistory(others) : [])];
  }
  return history.gaps().map((version) => {
    const next = history.steps.find(({ to }) => compareVersions(to, version) > 0)!;
    const message = `There is a gap: no migration leads on from version ${version}, and this one starts at ${next.from}`;
    return { severity: 'error', message, file: next.migration.source };
  });
}

function problemOf(error: unknown): Problem {
  if (!(error instanceof EmendError)) throw error;
  const { reason: message, file, line, column } = error;
  return { severity: 'error', message, file, ...(line && { line }), ...(column && { column }) };
}
