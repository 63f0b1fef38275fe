/** What the commands that edit one file share. */
import type { ConfigDocument, Path, Problem } from '../document/basics/types.js';
import { isLiteral, parsePath } from '../document/paths/path.js';
import { reportOf } from '../document/paths/warnings.js';
import { describeChange } from '../migrate/text/findings.js';
import { editFile } from '../storage/edit-file.js';
import { readable } from '../storage/encoding.js';
import { parseSnapshot } from '../storage/parse-snapshot.js';
import { expandHome } from '../storage/paths.js';
import type { Call, Ending, Warn } from './call.js';
import { printDiff, printDropped } from './changes.js';
import { type DocumentFlags, documentsFor } from './documents.js';
import { type Flags, readOptionsOf } from './flags.js';
import { STDIN, nameOf, readInput, shortPath } from './input.js';
import { oneLine } from './output.js';
import { forFile } from './workspace.js';

/** `flags` include what the project file says of this file. Returns more fields for `--json`, if it has any. */
export type Edit = (doc: ConfigDocument, warn: Warn, flags: Flags) => object | Promise<object>;

/** `path` is the one that the command was given. */
export async function editOne(call: Call, file: string, edit: Edit, path?: string): Promise<Ending> {
  const { flags, output } = await forFile(call, file);
  const name = nameOf(file);
  const options = { ...readOptionsOf(flags), dryRun: flags.dryRun, sharedLock: flags.sharedLock };
  const own: Problem[] = [];
  let doc!: ConfigDocument;
  let extra!: object;
  const run = async (opened: ConfigDocument): Promise<void> => {
    doc = opened;
    extra = await edit(doc, (code, message) => own.push({ code, path: literalStartOf(path), message }), flags);
  };

  const source = await readInput(file, flags);
  if (file === STDIN) {
    await run(await parseSnapshot(source, options));
    const bytes = source.encode(doc.toString());
    if (!flags.dryRun) output.data(bytes);
  } else {
    const { inPlace, backup } = await editFile(expandHome(file), run, options);
    const kept = backup ? `; the old content is in ${shortPath(backup)}` : '';
    const message = `It could not be replaced by a rename, and was overwritten in place${kept}`;
    if (inPlace) own.push({ code: 'WRITTEN_IN_PLACE', path: [], message });
  }

  const changes = doc.changes.filter(({ op }) => op !== 'none');
  const diff = doc.diff();
  const droppedComments = changes.flatMap((change) => change.droppedComments);
  const { warnings, problems } = reportOf([...own, ...doc.changes.flatMap((change) => change.problems)]);
  if (flags.dryRun || (flags.verbose && file !== STDIN)) printDiff(call, source, diff);
  for (const change of changes) output.detail(oneLine(`${name}: ${describeChange(change)}`));
  for (const warning of warnings) output.warn(oneLine(`${name}: ${warning}`));
  printDropped(output, name, droppedComments, flags.dryRun);
  return {
    json: {
      dryRun: !!flags.dryRun,
      file: name,
      changed: diff !== '',
      ...extra,
      changes,
      warnings,
      problems,
      droppedComments,
      diff: readable(source, diff),
      text: file === STDIN ? readable(source, doc.toString()) : undefined,
    },
  };
}

/** A problem's path names one entry, so it ends before the first wildcard or filter. */
function literalStartOf(path: string | undefined): Path {
  const segments = parsePath(path ?? []);
  const end = segments.findIndex((segment) => !isLiteral([segment]));
  return (end < 0 ? segments : segments.slice(0, end)) as Path;
}

/** A missing source is no error, so that a script can run twice; but it may be a typing slip. */
export function editExisting(
  call: Call<DocumentFlags>,
  file: string,
  path: string,
  edit: (doc: ConfigDocument) => number,
): Promise<Ending> {
  return editOne(
    call,
    file,
    (first, warn) => {
      const docs = documentsFor(call.flags, first, path, warn);
      const isThere = docs.some((doc) => doc.has(path));
      const count = docs.reduce((sum, doc) => sum + edit(doc), 0);
      if (docs.length && !isThere && !count) warn('NO_MATCH', `There is no ${path}; nothing was changed`);
      return { count };
    },
    path,
  );
}
