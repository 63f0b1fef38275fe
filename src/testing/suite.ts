/** A folder of cases and the migrations that they test. Cases run in memory. */
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { EmendError, messageOf } from '../document/basics/errors.js';
import { FLAG, type Rules, TEXT, checkOptions, rule } from '../document/basics/options.js';
import { READING_RULES, readingOf } from '../formats/reading.js';
import { PROJECT_RULES } from '../migrate/text/options.js';
import { Project } from '../migrate/text/project.js';
import type { Outcome } from '../migrate/text/run.js';
import { upgrade } from '../migrate/text/upgrade.js';
import { parseSnapshot } from '../storage/parse-snapshot.js';
import { type GoldenCase, readCase } from './case.js';
import { checkError } from './checks/error.js';
import { accept, describeMismatch, mismatches } from './checks/output.js';
import { checkRespelling } from './checks/respelling.js';
import { checkRollback } from './checks/rollback.js';
import { checkSecondOpinion } from './checks/second-opinion.js';
import { checkSecondRun } from './checks/second-run.js';
import { Coverage } from './coverage.js';
import { respell } from './respell/index.js';
import { answersFrom, fsFrom } from './stand-ins.js';
import { type Trial, shownPath } from './trial.js';
import type { GoldenCaseResult, GoldenOptions } from './types.js';

type Findings = Omit<GoldenCaseResult, 'name' | 'ok'>;

export const isSwitchedOn = (variable: string): boolean => !/^(?:|0|false)$/i.test(process.env[variable] ?? '');

export const pathOf = (place: string | URL): string =>
  shownPath(String(place).startsWith('file:') ? fileURLToPath(place) : String(place));

const RULES: Rules<Omit<GoldenOptions, 'migrable'>> = {
  ...PROJECT_RULES,
  dir: rule('a path or a file: URL', (value) => typeof value === 'string' || String(value).startsWith('file:')),
  update: FLAG,
  format: TEXT,
  ...READING_RULES,
  encoding: TEXT,
};

export function checkGoldenOptions(options: GoldenOptions): void {
  const { dir } = checkOptions(options, RULES) as Partial<GoldenOptions>;
  if (typeof dir !== 'string' && !dir) throw new EmendError('BAD_USAGE', 'Give the folder of the cases as `dir`');
}

export class Suite {
  readonly dir: string;
  readonly coverage: Coverage;
  readonly updateRefused: boolean;

  private constructor(
    private readonly project: Project,
    private readonly options: GoldenOptions,
  ) {
    this.dir = pathOf(options.dir);
    this.coverage = new Coverage(project);
    this.updateRefused = !!options.update && isSwitchedOn('CI');
  }

  /** Throws if the migrations are invalid, as that is no fault of any one case. */
  static async open(options: GoldenOptions): Promise<Suite> {
    const given = options.migrations;
    const isFolder = typeof given === 'string' || given instanceof URL;
    const migrations = isFolder
      ? await (
          await import('../migrate/projects/load/folder.js')
        ).loadMigrations(pathOf(given), { migrable: options.migrable })
      : given;
    return new Suite(new Project({ ...options, migrations }), options);
  }

  async run(name: string): Promise<GoldenCaseResult> {
    const { format, encoding } = this.options;
    const findings: Findings = { failures: [], respellings: [], written: [] };
    try {
      await this.examine(
        await readCase(join(this.dir, name), { ...readingOf(this.options), format, encoding }),
        findings,
      );
    } catch (error) {
      findings.failures.push({ check: 'case', message: messageOf(error) });
    }
    return { name, ok: !findings.failures.length, ...findings };
  }

  private async examine(golden: GoldenCase, findings: Findings): Promise<void> {
    const { project } = this;
    const { to, error, answers = {}, files = {}, skip = [] } = golden.settings;
    const { failures } = findings;
    const asked = new Set<string>();
    const options = { to, prompt: answersFrom(answers, asked), fs: fsFrom(files) };
    let outcome: Outcome;
    try {
      await refuseStrayBytes(golden);
      outcome = await upgrade(project, golden.texts, options);
    } catch (thrown) {
      failures.push(...checkError(thrown, error));
      return;
    }
    this.coverage.add(outcome);

    if (error !== undefined) {
      failures.push({ check: 'run', message: `The error "${error}" is expected, but the migration succeeds` });
      return;
    }
    for (const key of Object.keys(answers).filter((part) => !asked.has(part))) {
      failures.push({ check: 'case', message: `case.toml answers "${key}", but no question contains those words` });
    }
    await this.compare(golden, outcome, findings);
    await checkProperties({ project, options, outcome }, skip, findings);
  }

  private async compare(golden: GoldenCase, { after }: Outcome, { failures, written }: Findings): Promise<void> {
    for (const mismatch of await mismatches(golden, after)) {
      if (this.options.update && !this.updateRefused) {
        await accept(mismatch);
        written.push(mismatch.expected.file);
      } else failures.push(describeMismatch(mismatch));
    }
  }
}

/** As a real run does, where bytes that cannot be decoded are in the data and not only in comments. */
async function refuseStrayBytes({ files, settings }: GoldenCase): Promise<void> {
  for (const { input } of Object.values(files)) if (input.standIns) await parseSnapshot(input, settings);
}

/** What must hold of every migration, whatever it is meant to do. */
async function checkProperties(trial: Trial, skip: string[], { failures, respellings }: Findings): Promise<void> {
  if (!skip.includes('second-opinion')) failures.push(...(await checkSecondOpinion(trial)));
  if (!skip.includes('second-run')) failures.push(...(await checkSecondRun(trial)));
  if (!skip.includes('rollback')) failures.push(...(await checkRollback(trial)));
  const stepsOnly = skip.includes('respelling') ? undefined : await withoutDefaults(trial);
  if (!stepsOnly) return;
  for (const respelled of await respell(trial.outcome.before, skip)) {
    respellings.push(respelled.name);
    failures.push(...(await checkRespelling(stepsOnly, respelled)));
  }
}

/**
 * To a merge of defaults, a comment that a respelling adds is an edit of the owner's, and rightly changes the result. So
 * only the steps are tried on respellings, unless they cannot run without the defaults.
 */
async function withoutDefaults(trial: Trial): Promise<Trial | undefined> {
  const { options, outcome } = trial;
  if (!trial.project.defaultFiles) return trial;
  const migrations = trial.project.history.steps.map(({ migration }) => migration);
  const project = new Project({ ...trial.project.options, migrations, defaults: undefined });
  return upgrade(project, outcome.before, options).then(
    (bare) => ({ project, options, outcome: bare }),
    () => undefined,
  );
}
