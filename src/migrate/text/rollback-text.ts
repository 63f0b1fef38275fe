/** Upgrades whose undo record goes to the caller as a string, and rollback from such a string. */
import { EmendError } from '../../document/basics/errors.js';
import { blocked } from './errors.js';
import type { Project } from './project.js';
import { resultOf } from './result.js';
import { parseRecord, printRecord } from './rollback/undo-record.js';
import { type Outcome, Run } from './run.js';
import type { Texts } from './texts.js';
import type { MigrationResult, RunOptions } from './types.js';
import { upgrade } from './upgrade.js';

export interface ReversibleResult extends MigrationResult {
  /** The undo record, for `rollbackText`. It holds the old text, and so any secret that was in it. */
  undo: string;
}

const reversible = (outcome: Outcome): ReversibleResult =>
  Object.assign(resultOf(outcome), { undo: printRecord({ steps: outcome.undo }) });

export async function upgradeTexts(project: Project, texts: Texts, options: RunOptions): Promise<ReversibleResult> {
  return reversible(await upgrade(project, texts, options));
}

/** Takes back all the steps of the record, unless `to` stops earlier. */
export async function rollbackTexts(
  project: Project,
  texts: Texts,
  undo: string,
  options: RunOptions,
): Promise<ReversibleResult> {
  if (typeof undo !== 'string') throw new EmendError('BAD_USAGE', 'Give the `undo` of an upgrade, as a string');
  const record = parseRecord(undo);
  if (typeof record === 'string') {
    throw blocked(`The undo record ${record}`, { file: texts[project.mainOf(texts)]!.file });
  }
  const [first] = record.steps;
  if (!first && options.to === undefined) return reversible((await Run.start(project, texts, options)).outcome);
  const to = options.to ?? (project.versionKey && first!.from);
  const { downgrade } = await import('./rollback/downgrade.js');
  return reversible(await downgrade(project, texts, record.steps, { ...options, to }));
}
