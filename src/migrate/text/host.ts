/** What a step may reach outside its documents. */
import { EmendError } from '../../document/basics/errors.js';
import { withAdvice } from './errors.js';
import { type PlannedStep, describeStep } from './history.js';
import type { Answers, MigrationFs } from './types.js';

export interface Host {
  /** The files around a config. */
  filesAround(file: string | undefined): MigrationFs;
  /** Asks a person, if there is one. */
  terminal(): Promise<Answers | undefined>;
  /** The text of a default file, which may be given by its path. */
  readDefault(source: string | URL): Promise<string | undefined>;
}

/** To answer that a file is missing would give another result than on disk, without a word. */
const noFiles = (path: string): Promise<never> =>
  Promise.reject(
    new EmendError('BAD_USAGE', `There are no files here to look for "${path}" in; give the option \`fs\``),
  );

export const NO_HOST: Host = {
  filesAround: () => ({ exists: noFiles, readFile: noFiles, readdir: noFiles, isDirectory: noFiles }),
  terminal: () => Promise.resolve(undefined),
  readDefault: (source) => Promise.resolve(typeof source === 'string' ? source : undefined),
};

/** What will answer these steps' questions. Fails before any of them runs if nothing can. */
export async function answersFor(
  host: Host,
  steps: readonly PlannedStep[],
  given: Answers | undefined,
  file: string | undefined,
): Promise<Answers> {
  const asking = steps.find(({ migration }) => migration.interactive);
  if (given || !asking) return given || {};
  const terminal = await host.terminal();
  if (terminal) return terminal;
  const reason = `Migration ${describeStep(asking)} is interactive, and there is no terminal to ask on; run it on one`;
  const advice = ', or take the default answers with --yes (in code, `prompt: {}`)';
  throw withAdvice(new EmendError('MIGRATION_FAILED', reason, { file }), advice);
}
