import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';

interface Manifest {
  name?: string;
  version?: string;
  license?: string;
}

interface Package extends Manifest {
  folder: string;
}

/** A library may have further manifests in its folders, with nothing but a `type`. */
function packageAt(folder: string): Package | undefined {
  const file = join(folder, 'package.json');
  const { name, version, license } = (existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {}) as Manifest;
  if (name && version) return { name, version, license, folder };
  return dirname(folder) === folder ? undefined : packageAt(dirname(folder));
}

function noticeOf({ name, version, license = 'no licence stated', folder }: Package): string {
  const files = readdirSync(folder, { withFileTypes: true }).filter(
    (entry) => entry.isFile() && /^(?:licen[sc]e|copying|notice)/i.test(entry.name),
  );
  const texts = files
    .map((entry) => entry.name)
    .sort()
    .map((file) => readFileSync(join(folder, file), 'utf8').trim());
  return [`==== ${name} ${version} (${license}) ====`, ...texts].join('\n\n').replaceAll('\r\n', '\n');
}

/** The name, version and licence of each package that holds one of these files. */
export function licencesOf(files: readonly string[]): string {
  const packages = [...new Set(files.map(dirname))].flatMap((folder) => packageAt(folder) ?? []);
  return `${[...new Set(packages.map(noticeOf))].sort().join('\n\n')}\n`;
}
