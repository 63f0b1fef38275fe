import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { MIGRABLE_FILE, PROJECT_FILE } from '../../migrate/projects/project-file.js';
import { formatReport, runGolden } from '../../testing/run.js';
import type { Call, Ending } from '../call.js';
import { EXIT } from '../failure.js';
import { hasColour } from '../output.js';
import { goldenVersionFile, loadProject, openWorkspace } from '../workspace.js';

const quoted = (word: string): string => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

export async function run({ flags, output }: Call<{ update?: boolean }>, folder?: string): Promise<Ending> {
  // The folder is that of the cases, or that of a whole project.
  const isProject =
    folder !== undefined && [PROJECT_FILE, MIGRABLE_FILE].some((name) => existsSync(join(folder, name)));
  const workspace = await openWorkspace(isProject ? { ...flags, configDir: folder } : flags);
  const { options } = await loadProject(workspace);
  const report = await runGolden({
    ...options,
    versionFile: goldenVersionFile(workspace),
    dir: folder === undefined || isProject ? workspace.goldenDir : folder,
    update: flags.update && !flags.dryRun,
    ...workspace.reading,
    encoding: flags.encoding,
  });

  const typed = process.argv.slice(2).filter((word) => !['-u', '--update', '-n', '--dry-run'].includes(word));
  const updateCommand = ['emend', ...typed.map(quoted), '--update'].join(' ');
  if (!flags.quiet || !report.ok)
    output.data(formatReport(report, { colour: hasColour(process.stdout), updateCommand }));
  return { exitCode: report.ok ? EXIT.done : EXIT.different, json: report };
}
