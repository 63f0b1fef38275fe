/** Deletes the files that a step has emptied, if it asks for that. */
import { EmendError } from '../../document/basics/errors.js';
import { suggest } from '../../document/basics/suggest.js';
import type { ConfigDocument } from '../../document/basics/types.js';
import { isMap } from '../../document/basics/values.js';
import { commentsIn } from './comments.js';
import type { Documents, Run, StepWork } from './run.js';
import type { Migration } from './types.js';

/** A section with nothing in it is no setting. */
const hasSettings = (data: unknown): boolean => !isMap(data) || Object.values(data).some(hasSettings);

export const isEmptied = ({ documents }: ConfigDocument): boolean =>
  !documents.some((one) => hasSettings(one.toJS() ?? {}));

/** The comments that were still in such a file are reported as dropped. */
export function retired(run: Run, { retire = [] }: Migration, docs: Documents, work: StepWork): StepWork {
  return retire.reduce((done, key) => {
    const [doc, source] = [docs[key]!, done.texts[key]!];
    if (!Object.hasOwn(docs, key))
      throw new EmendError(
        'INVALID_MIGRATION',
        `There is no file "${key}" to retire; ${suggest(key, Object.keys(docs))}`,
      );
    if (key === run.outcome.main)
      throw new EmendError(
        'INVALID_MIGRATION',
        `"${key}" is the config's main file, and cannot be retired; name another as version_file`,
      );
    if (source.text === undefined || !isEmptied(doc)) return done;
    const removal = run.inFile(key, {
      op: 'remove',
      path: [],
      droppedComments: commentsIn(doc),
      warnings: [],
      problems: [],
    });
    return {
      texts: { ...done.texts, [key]: { ...source, text: undefined } },
      changes: [...done.changes, removal],
      changed: true,
    };
  }, work);
}
