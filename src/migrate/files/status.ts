/** How far a config is behind. */
import { stepOf } from '../text/history.js';
import type { Project } from '../text/project.js';
import { type Texts, changedKeys } from '../text/texts.js';
import type { Version } from '../text/types.js';
import type { FileProject } from './project.js';
import { pathsOf, readConfig, textsOf } from './stored-config.js';
import type { ConfigFiles, MigrationStatus, StatusOptions } from './types.js';

/** With no version key, the steps are tried in memory, and questions take their default answers. */
export async function statusOf(project: Project, version: Version, texts: Texts): Promise<MigrationStatus> {
  const { latest } = project.history;
  if (project.versionKey) {
    const { file } = texts[project.mainOf(texts)]!;
    const pending = project.isTooNew(version) ? [] : project.pending(version, undefined, { file });
    return { version, latest, pending: pending.map(stepOf) };
  }
  const { upgrade } = await import('../text/upgrade.js');
  const { before, after, steps } = await upgrade(project, texts, { dryRun: true, prompt: {} });
  const pending = changedKeys(before, after).length ? steps.filter(({ changed }) => changed) : [];
  return { version, latest, pending: pending.map(stepOf), unversioned: true };
}

export async function inspectFiles(project: FileProject, files: ConfigFiles, options: StatusOptions) {
  const config = await readConfig(project, files, options);
  const { version, snapshots, main, exists } = config;
  const isFirstInstall = !exists && (options.defaults ?? project.options.defaults) !== undefined;
  const status: MigrationStatus = isFirstInstall
    ? { version, latest: project.history.latest, pending: [], ...(!project.versionKey && { unversioned: true }) }
    : await statusOf(project, version, textsOf(config, options));
  const { file } = snapshots[main]!;
  if (file !== pathsOf(files)[main]) status.file = file;
  return { status, file, exists, isTooNew: project.isTooNew(version), isFirstInstall };
}
