/** Rolling back gives the input, unless a step is irreversible. */
import { messageOf } from '../../document/basics/errors.js';
import { downgrade } from '../../migrate/text/rollback/downgrade.js';
import { type Trial, diffOfTexts } from '../trial.js';
import type { GoldenFailure } from '../types.js';

export async function checkRollback({ project, options, outcome }: Trial): Promise<GoldenFailure[]> {
  const { before, after, undo, from } = outcome;
  if (!undo.length || undo.some((step) => step.irreversible)) return [];
  try {
    const back = await downgrade(project, after, undo, {
      ...options,
      to: project.versionKey && from,
      triesDowns: true,
    });
    const diff = diffOfTexts(before, back.after);
    return diff ? [{ check: 'rollback', message: 'Rollback (+) does not give the input (-) back', diff }] : [];
  } catch (error) {
    return [{ check: 'rollback', message: `Rollback fails: ${messageOf(error)}` }];
  }
}
