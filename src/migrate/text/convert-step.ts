/** The part of a step that changes a config's format. */
import { EmendError } from '../../document/basics/errors.js';
import { describePath } from '../../document/paths/path.js';
import { type FileFormat, formatOf } from '../../formats/index.js';
import { readingOf } from '../../formats/reading.js';
import { convertText, withoutStrayBytes } from './convert-text.js';
import { convertsFrom, extensionsOf, formatsOf, isSameFormat, withExtension } from './format-change.js';
import type { PlannedStep } from './history.js';
import type { Run, StepWork } from './run.js';
import { openText } from './texts.js';
import type { ConfigChange } from './types.js';
import { writtenVersion } from './version-key.js';
import { parseVersion, sameVersion } from './version.js';

/** A step to `ini` leaves php.ini as it is, and one to `ini-python` leaves .pylintrc. */
const covers = (wanted: FileFormat, own: FileFormat): boolean =>
  wanted.name === 'ini' &&
  own.name === 'ini' &&
  (!wanted.dialect || (wanted.dialect === 'python' && own.dialect === 'pylint'));

/** The step's work, with the file that holds the version in the format that the step asks for. */
export async function converted(run: Run, step: PlannedStep, work: StepWork): Promise<StepWork> {
  const { project, outcome } = run;
  const source = work.texts[outcome.main]!;
  const { from, to } = formatsOf(step.migration);
  if (!to || source.text === undefined || !convertsFrom(step.migration, source.format)) return work;
  const format = formatOf(undefined, { ...readingOf(source.format), format: to });
  if (isSameFormat(format, source.format) || (!from && covers(format, source.format))) return work;
  const file = source.file && withExtension(source.file, extensionsOf(to)[0]!);
  if (file && file === source.file) {
    const reason = `As ${to} the file would keep its name, and so be read in its old format`;
    throw new EmendError('INVALID_MIGRATION', reason);
  }

  const { changes, ...result } = await convertText(await openText(source), { ...source, format, file });
  const { text, ...report } = withoutStrayBytes(result.text, source.standIns);
  const target = { ...result, text, standIns: undefined };
  if (project.versionKey) {
    const version = parseVersion(writtenVersion(project, await openText(target)));
    if (version === undefined || !sameVersion(version, step.to)) {
      const reason = `As ${to} the file cannot hold its version at ${describePath(project.versionKey)}, and would be migrated again at each start`;
      throw new EmendError('INVALID_MIGRATION', `${reason}; choose a version key that both formats can hold`);
    }
  }
  const retyped: ConfigChange = { op: 'set', path: [], format: to, droppedComments: [], ...report };
  return {
    texts: { ...work.texts, [outcome.main]: target },
    changes: [...work.changes, ...[retyped, ...changes].map((change) => run.inFile(outcome.main, change))],
    changed: true,
  };
}
