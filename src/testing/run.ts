import { caseNames } from './case.js';
import { Suite, checkGoldenOptions } from './suite.js';
import type { GoldenCaseResult, GoldenOptions, GoldenReport } from './types.js';

export { formatReport } from './report.js';

/** Runs every case, as `emend test` does. The report is plain data. Only invalid options or migrations make it throw. */
export async function runGolden(options: GoldenOptions): Promise<GoldenReport> {
  checkGoldenOptions(options);
  const suite = await Suite.open(options);
  const { dir, updateRefused, coverage } = suite;
  const cases: GoldenCaseResult[] = [];
  for (const name of caseNames(dir)) cases.push(await suite.run(name));
  const ok = cases.length > 0 && cases.every((one) => one.ok);
  return { ok, dir, cases, updateRefused, unexercised: coverage.unexercised };
}
