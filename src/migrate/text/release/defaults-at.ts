/** The default files as the config of someone who never changed a thing: read, stamped, and taken through steps. */
import { EmendError, ifSupported } from '../../../document/basics/errors.js';
import { formatOf } from '../../../formats/index.js';
import { readingOf } from '../../../formats/reading.js';
import { convertText } from '../convert-text.js';
import { baseName } from '../declarative/names.js';
import { extensionOf } from '../format-change.js';
import { Project } from '../project.js';
import type { Outcome } from '../run.js';
import { type ConfigText, type Texts, mapValuesAsync, openText } from '../texts.js';
import type { MigrationFs, RunOptions, Version } from '../types.js';
import { readVersion, stampVersion } from '../version-key.js';
import { compareVersions, sameVersion } from '../version.js';
import { type DefaultFile, withoutExtension } from './default-files.js';

/** `upgrade`, which itself calls into here. */
export type Upgrade = (project: Project, texts: Texts, options: RunOptions) => Promise<Outcome>;

/**
 * What a step takes from an owner's answers or files is the owner's, and must not look like a default. So on the
 * defaults, each question gets its default answer, and there are no files.
 */
const NO_FILES: MigrationFs = {
  exists: () => Promise.resolve(false),
  isDirectory: () => Promise.resolve(false),
  readdir: () => Promise.resolve([]),
  readFile: (path) => Promise.reject(new EmendError('FILE_NOT_FOUND', `A default file has no "${path}" beside it`)),
};

export class DefaultsAt {
  /** The steps alone, with no hooks and no merge. */
  private readonly bare: Project;

  constructor(
    private readonly project: Project,
    private readonly upgrade: Upgrade,
  ) {
    const { versionKey, versionFile, migrable } = project.options;
    const migrations = project.history.steps.map(({ migration }) => migration);
    this.bare = new Project({ migrations, versionKey, versionFile, migrable });
  }

  /** The files of one release, under the keys of the config `like`. One that the release lacks has no text. */
  async read(version: Version, like: Texts): Promise<Texts> {
    const files = this.project.defaultFiles!.of(version);
    const main = this.project.mainOf(like);
    const isLone = files.length === 1 && Object.keys(like).length === 1;
    const texts = await mapValuesAsync(like, async (config, key): Promise<ConfigText> => {
      const isOwn = ({ file }: DefaultFile): boolean =>
        file === undefined
          ? key === main
          : [key, baseName(config.file ?? '')].some((name) => [file, withoutExtension(file)].includes(name));
      const own = isLone ? files[0] : files.find(isOwn);
      const { format, limits } = config;
      return own ? this.textOf(own, config) : { text: undefined, format, limits };
    });
    return this.stamped(texts, version);
  }

  /** Those of the newest release up to `version`, after the steps that lead on from there. */
  async at(version: Version, like: Texts): Promise<Texts | undefined> {
    const release = this.project.defaultFiles!.newestAt(version);
    if (release === undefined) return undefined;
    const texts = await this.read(release, like);
    const last = this.project.history.steps.findLast(
      ({ to }) => compareVersions(release, to) < 0 && compareVersions(to, version) <= 0,
    );
    return this.stamped(last ? (await this.run(texts, release, last.to)).after : texts, version);
  }

  async run(texts: Texts, from: Version, to: Version): Promise<Outcome> {
    return this.upgrade(this.bare, await this.stamped(texts, from), { to, prompt: {}, fs: NO_FILES, dryRun: true });
  }

  /** A default file is read as the config is, unless its extension names another format. */
  private async textOf({ name, text: given }: DefaultFile, config: ConfigText): Promise<ConfigText> {
    const text = typeof given === 'function' ? await given() : await this.project.host.readDefault(given);
    if (typeof text !== 'string') throw new EmendError('BAD_USAGE', `The default file ${name} must be a text`);
    const hasOwnExtension = withoutExtension(name) !== name && extensionOf(name) !== extensionOf(config.file ?? '');
    const own = hasOwnExtension ? ifSupported(() => formatOf(name, readingOf(config.format), text)) : undefined;
    const format = own && own.name !== config.format.name ? own : config.format;
    return { text, format, file: `defaults/${name}`, limits: config.limits };
  }

  /** A default file need not say its version. */
  private async stamped(texts: Texts, version: Version): Promise<Texts> {
    const main = this.project.mainOf(texts);
    const doc = await openText(texts[main]!);
    if (sameVersion(ifSupported(() => readVersion(this.project, doc)) ?? -1, version)) return texts;
    stampVersion(this.project, doc, version);
    return { ...texts, [main]: { ...texts[main]!, text: doc.toString() } };
  }
}

/** Text is merged with text, so defaults in another format than the config's are retyped first. */
export async function inFormatOf(config: ConfigText, source: ConfigText): Promise<ConfigText> {
  const target = { ...source, format: config.format };
  if (source.text === undefined || source.format.name === config.format.name) return target;
  return { ...target, text: (await convertText(await openText(source), target)).text };
}
