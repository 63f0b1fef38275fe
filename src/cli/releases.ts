/** What the commands that work on a project's default files share. */
import { join } from 'node:path';
import { ifSupported } from '../document/basics/errors.js';
import { formatOf } from '../formats/index.js';
import { nameOfFormat } from '../formats/words.js';
import { extensionOf, extensionsOf } from '../migrate/text/format-change.js';
import { LONE_FILE, type Project } from '../migrate/text/project.js';
import { withoutExtension } from '../migrate/text/release/default-files.js';
import type { ConfigText, Texts } from '../migrate/text/texts.js';
import { ifPossible } from '../storage/errors.js';
import { formatOfFile, parseSnapshot } from '../storage/parse-snapshot.js';
import { type Flags, readOptionsOf } from './flags.js';
import { readInput } from './input.js';
import type { Workspace } from './workspace.js';

/** The project's config as if its files were missing: their keys, and how each is read. `sample` is a default file. */
export function blankConfig({ projectFile, fileKeys, reading }: Workspace, project: Project, sample?: string): Texts {
  const defaults = project.defaultFiles?.of(project.defaultFiles.versions.at(-1)!) ?? [];
  const blank = (key: string): ConfigText => {
    const file = ifPossible(() => projectFile?.files[key]);
    const own = defaults.find((one) => withoutExtension(one.file ?? '') === key) ?? defaults[0];
    return {
      text: undefined,
      file,
      format: ifSupported(() => formatOf(file, reading)) ?? formatOf(own?.name ?? sample, reading),
    };
  };
  return Object.fromEntries((fileKeys.length ? fileKeys : [LONE_FILE]).map((key) => [key, blank(key)]));
}

/** The library names a default file `defaults/2.yaml`, wherever the project keeps it. */
export const pathOfDefault = ({ defaultsDir }: Workspace, file: string): string =>
  file.startsWith('defaults/') ? join(defaultsDir!, file.slice('defaults/'.length)) : file;

/** A file from the command line, which is known to parse. */
export async function readConfigText(file: string, flags: Flags): Promise<ConfigText & { text: string }> {
  const snapshot = await readInput(file, flags);
  await parseSnapshot(snapshot, readOptionsOf(flags));
  return {
    text: snapshot.text,
    file: snapshot.file,
    format: formatOfFile(snapshot, readOptionsOf(flags)),
    limits: flags.limit,
  };
}

/** The extension that tells a file's format. */
export function extensionFor({ file = '', format }: ConfigText): string {
  const usual = extensionsOf(format.name === 'json' ? nameOfFormat(format) : format.name);
  return usual.includes(extensionOf(file)) ? extensionOf(file) : usual[0]!;
}
