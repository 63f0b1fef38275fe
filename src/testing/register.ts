/** Golden cases as tests of any runner. */
import { caseNames } from './case.js';
import { adviceLines, failureLines, noCases, plain, unexercisedLines } from './report.js';
import { Suite, checkGoldenOptions, isSwitchedOn, pathOf } from './suite.js';
import type { GoldenOptions } from './types.js';

const UPDATE_VARIABLE = 'EMEND_UPDATE';
const UPDATE_COMMAND = `${UPDATE_VARIABLE}=1 npm test`;

/**
 * Registers one test for each case with `test`, which may be vitest's, node:test's or any like them.
 * `EMEND_UPDATE=1` in the environment does what `update` does.
 */
export function testGolden(test: (name: string, run: () => Promise<void>) => unknown, options: GoldenOptions): void {
  checkGoldenOptions(options);
  const dir = pathOf(options.dir);
  const names = caseNames(dir);
  if (!names.length) test('has golden cases', () => Promise.reject(new Error(noCases(dir, UPDATE_COMMAND))));

  const waiting = new Set(names);
  let opened: Promise<Suite> | undefined;
  for (const name of names) {
    test(name, async () => {
      const update = options.update ?? isSwitchedOn(UPDATE_VARIABLE);
      const suite = await (opened ??= Suite.open({ ...options, update }));
      const result = await suite.run(name);
      const notes = result.written.map((file) => `Updated ${file}`);
      // After only some of the cases, the list would name steps that the others exercise.
      if (waiting.delete(name) && !waiting.size) notes.push(...unexercisedLines(suite.coverage.unexercised, plain));
      if (notes.length) console.warn(notes.join('\n'));
      if (result.ok) return;
      const advice = adviceLines([result], suite.updateRefused, UPDATE_COMMAND);
      throw new Error([...failureLines(result.failures, plain), ...advice].join('\n').trimEnd());
    });
  }
}
