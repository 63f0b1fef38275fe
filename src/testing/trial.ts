/** What the checks of one case share. */
import { relative } from 'node:path';
import { unifiedDiff } from '../document/basics/diff.js';
import type { Project } from '../migrate/text/project.js';
import type { Outcome } from '../migrate/text/run.js';
import type { Texts } from '../migrate/text/texts.js';
import type { RunOptions } from '../migrate/text/types.js';

/** A case whose migration ran without an error. */
export interface Trial {
  project: Project;
  options: RunOptions;
  outcome: Outcome;
}

/** As short as it can be without leaving the working folder. */
export function shownPath(path: string): string {
  const short = relative('', path);
  return short.startsWith('..') ? path : short || '.';
}

export const diffOfTexts = (wanted: Texts, actual: Texts): string =>
  Object.entries(wanted)
    .map(([key, { text, file }]) => unifiedDiff(text ?? '', actual[key]!.text ?? '', file))
    .join('');
