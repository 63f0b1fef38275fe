/** What the commands that edit one file share. */
import type { ConfigDocument } from '../document/basics/types.js';
import { describeChange } from '../migrate/text/findings.js';
import { editFile } from '../storage/edit-file.js';
import { readable } from '../storage/encoding.js';
import { parseSnapshot } from '../storage/parse-snapshot.js';
import { expandHome } from '../storage/paths.js';
import type { Call, Ending } from './call.js';
import { printDiff, printDropped } from './changes.js';
import { type DocumentFlags, documentsFor } from './documents.js';
import { readOptionsOf } from './flags.js';
import { STDIN, nameOf, readInput, shortPath } from './input.js';
import { forFile } from './workspace.js';

/** Returns more fields for `--json`, if it has any. */
type Edit = (doc: ConfigDocument, warn: (message: string) => void) => object | Promise<object>;

export async function editOne(call: Call, file: string, edit: Edit): Promise<Ending> {
  const { flags, output } = await forFile(call, file);
  const name = nameOf(file);
  const options = { ...readOptionsOf(flags), dryRun: flags.dryRun, sharedLock: flags.sharedLock };
  const warned = new Set<string>();
  let doc!: ConfigDocument;
  let extra!: object;
  const run = async (opened: ConfigDocument): Promise<void> => {
    doc = opened;
    extra = await edit(doc, (message) => warned.add(message));
  };

  const source = await readInput(file, flags);
  if (file === STDIN) {
    await run(await parseSnapshot(source, options));
    const bytes = source.encode(doc.toString());
    if (!flags.dryRun) output.data(bytes);
  } else {
    const { inPlace, backup } = await editFile(expandHome(file), run, options);
    const kept = backup ? `; the old content is in ${shortPath(backup)}` : '';
    if (inPlace) warned.add(`It could not be replaced by a rename, and was overwritten in place${kept}`);
  }

  const changes = doc.changes.filter(({ op }) => op !== 'none');
  const diff = doc.diff();
  const droppedComments = changes.flatMap((change) => change.droppedComments);
  const warnings = [...new Set([...warned, ...doc.changes.flatMap((change) => change.warnings)])];
  if (flags.dryRun || (flags.verbose && file !== STDIN)) printDiff(call, source, diff);
  for (const change of changes) output.detail(`${name}: ${describeChange(change)}`);
  for (const warning of warnings) output.warn(`${name}: ${warning}`);
  printDropped(output, name, droppedComments, flags.dryRun);
  return {
    json: {
      dryRun: !!flags.dryRun,
      file: name,
      changed: diff !== '',
      ...extra,
      changes,
      warnings,
      problems: doc.changes.flatMap((change) => change.problems),
      droppedComments,
      diff: readable(source, diff),
      text: file === STDIN ? readable(source, doc.toString()) : undefined,
    },
  };
}

/** A missing source is no error, so that a script can run twice; but it may be a typing slip. */
export function editExisting(
  call: Call<DocumentFlags>,
  file: string,
  path: string,
  edit: (doc: ConfigDocument) => number,
): Promise<Ending> {
  return editOne(call, file, (first, warn) => {
    const docs = documentsFor(call.flags, first, path, warn);
    const isThere = docs.some((doc) => doc.has(path));
    const count = docs.reduce((sum, doc) => sum + edit(doc), 0);
    if (docs.length && !isThere && !count) warn(`There is no ${path}; nothing was changed`);
    return { count };
  });
}
