import { readText } from '../../migrate/projects/load/list.js';
import { inspect } from '../../migrate/text/declarative/inspect.js';
import { DECLARATIVE } from '../../migrate/text/declarative/names.js';
import { dataIn, sourceOf } from '../../migrate/text/declarative/source.js';
import { type Note, notesOfOperation, notesOfRelease } from '../../migrate/text/release/notes.js';
import { notesAsMarkdown } from '../../migrate/text/release/notes-markdown.js';
import { releaseOf } from '../../migrate/text/release/releases.js';
import { compareVersions } from '../../migrate/text/version.js';
import type { Call, Ending } from '../call.js';
import { EXIT, failingWith, usageError } from '../failure.js';
import { blankConfig } from '../releases.js';
import { checkVersion, loadProject, openWorkspace } from '../workspace.js';

export async function run({ flags, output }: Call<{ from?: string; to?: string }>): Promise<Ending> {
  const workspace = await openWorkspace(flags);
  const project = await loadProject(workspace);
  const { history, defaultFiles, versionKey } = project;
  checkVersion(project, flags.from, '--from');
  checkVersion(project, flags.to);
  const to = history.version(flags.to ?? history.latest);
  const from = history.version(
    flags.from ?? history.steps.findLast((step) => compareVersions(step.to, to) <= 0)?.from ?? to,
  );
  if (compareVersions(to, history.latest) > 0) throw usageError(`--to: the latest version is ${history.latest}`);
  if (compareVersions(from, to) > 0) throw usageError(`--from: ${from} is later than ${to}`);

  const notes: Note[] = [];
  if (defaultFiles?.newestAt(to) !== undefined) {
    const like = blankConfig(workspace, project);
    for (const release of await failingWith(EXIT.invalid, () => releaseOf(project, like, from, to)))
      notes.push(...(await notesOfRelease(release, versionKey!)));
  } else {
    for (const { migration } of history.route(from, to)) {
      const { source = '' } = migration;
      if (DECLARATIVE.test(source))
        notes.push(...inspect(dataIn(sourceOf(source, readText(source)))).operations.flatMap(notesOfOperation));
      else output.warn(`${source} is code, and is left out; with defaults_dir, the notes show what any step does`);
    }
  }
  for (const line of notesAsMarkdown(`Config changes from version ${from} to ${to}`, notes).trimEnd().split('\n'))
    output.line(line);
  return { json: { from, to, notes } };
}
