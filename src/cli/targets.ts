/** Which configs a command works on. */
import type { FileProject } from '../migrate/files/project.js';
import { LONE_FILE } from '../migrate/text/project.js';
import { mapValues } from '../migrate/text/texts.js';
import { expandIncluded, expandTyped } from './expand.js';
import { usageError } from './failure.js';
import { STDIN, identityOf, nameOf, shortPath } from './input.js';
import type { Output } from './output.js';
import { type Workspace, ownFolders } from './workspace.js';

/** One config: a file, standard input, or all the files of a project. */
export interface Target {
  /** The file that holds the version. */
  name: string;
  files: Record<string, string>;
  isStdin: boolean;
  /** A missing file is built by the migrations if the project file lists it, and is an error if it was typed. */
  create: boolean;
}

/** Each file by itself, and once, however often and by whatever links it is named. */
export function loneTargets(typed: readonly string[], key = LONE_FILE): Target[] {
  const unique = new Map<string, string>();
  for (const file of typed) {
    const identity = identityOf(file);
    if (!unique.has(identity)) unique.set(identity, file);
  }
  if (unique.has(STDIN) && unique.size > 1) throw usageError('Standard input cannot be mixed with other files');
  return [...unique.values()].map((file) => ({
    name: nameOf(file),
    files: { [key]: file },
    isStdin: file === STDIN,
    create: false,
  }));
}

export async function targetsOf(
  workspace: Workspace,
  words: readonly string[],
  project: FileProject,
  output: Output,
): Promise<Target[]> {
  const { projectFile, fileKeys, reading } = workspace;
  const scope = { ...reading, own: ownFolders(workspace), project, output };
  const typed = await expandTyped(words, scope);
  if (typed.length && fileKeys.length < 2) return loneTargets(typed, fileKeys[0]);
  const files = mapValues(projectFile?.files ?? {}, shortPath);
  const main = projectFile?.versionFile ?? Object.keys(files)[0];
  const included = loneTargets(projectFile ? await expandIncluded(projectFile, scope) : [], main);
  if (main === undefined) {
    if (included.length) return included;
    if (workspace.packed) throw usageError('Name the files');
    throw usageError('Name the files, or list them in emend.toml, with include or under [files]');
  }

  // These migrations are written for the files together: run on one alone, they would only stamp its version.
  const members = Object.values(files);
  const stranger = typed.find((file) => !members.map(identityOf).includes(identityOf(file)));
  if (stranger !== undefined) {
    throw usageError(`This project's config is ${members.join(' and ')} together, and no other file`, nameOf(stranger));
  }
  const others = included.filter(({ name }) => identityOf(name) !== identityOf(files[main]!));
  return [{ name: files[main]!, files, isStdin: false, create: !typed.length }, ...others];
}
