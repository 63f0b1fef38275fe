/** Migrating the output changes nothing. Without a version key every step runs again, so this is their test. */
import { messageOf } from '../../document/basics/errors.js';
import { upgrade } from '../../migrate/text/upgrade.js';
import { type Trial, diffOfTexts } from '../trial.js';
import type { GoldenFailure } from '../types.js';

export async function checkSecondRun({ project, options, outcome }: Trial): Promise<GoldenFailure[]> {
  try {
    const again = await upgrade(project, outcome.after, options);
    const diff = diffOfTexts(outcome.after, again.after);
    return diff ? [{ check: 'second-run', message: 'A second run changes the output again', diff }] : [];
  } catch (error) {
    return [{ check: 'second-run', message: `A second run fails: ${messageOf(error)}` }];
  }
}
