/** The part of `emend validate` that runs the steps on each default file, and compares the result with the next. */
import { EmendError } from '../document/basics/errors.js';
import type { Problem } from '../migrate/projects/load/check.js';
import { releaseOf } from '../migrate/text/release/releases.js';
import { unhandledIn } from '../migrate/text/release/unhandled.js';
import { blankConfig, pathOfDefault } from './releases.js';
import { type Workspace, loadProject } from './workspace.js';

export async function checkReleases(workspace: Workspace): Promise<Problem[]> {
  const project = await loadProject(workspace);
  const versions = [...new Set([...(project.defaultFiles?.versions ?? []), project.history.latest])];
  if (!project.defaultFiles) return [];
  const like = blankConfig(workspace, project);
  const problems = new Map<string, Problem>();
  const report = ({ file, ...problem }: Problem): void => {
    // A broken file is met twice: as the newer of two, and as the older.
    problems.set(JSON.stringify([file, problem]), {
      ...problem,
      ...(file && { file: pathOfDefault(workspace, file) }),
    });
  };
  for (const [index, from] of versions.slice(0, Math.max(1, versions.length - 1)).entries()) {
    const to = versions[index + 1] ?? from;
    try {
      for (const release of await releaseOf(project, like, from, to))
        for (const found of await unhandledIn(release, to))
          report({ ...found, ...(release.old.file && { file: release.old.file }) });
    } catch (error) {
      if (!(error instanceof EmendError)) throw error;
      const { reason, file, line, column } = error;
      report({
        severity: 'error',
        message: reason.split('\n')[0]!,
        ...(file && { file }),
        ...(line && { line }),
        ...(column && { column }),
      });
    }
  }
  return [...problems.values()];
}
