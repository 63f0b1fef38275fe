/** What `emend new` writes from files: the migration, its golden case, and with `--defaults` the next default file. */
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { isSearchedName, nameOfFormat } from '../formats/index.js';
import { fileProject } from '../migrate/files/project.js';
import { parseMigration } from '../migrate/text/declarative/parse.js';
import { extensionOf } from '../migrate/text/format-change.js';
import type { Project } from '../migrate/text/project.js';
import { withoutExtension } from '../migrate/text/release/default-files.js';
import { DefaultsAt } from '../migrate/text/release/defaults-at.js';
import type { Confirm } from '../migrate/text/release/move-operations.js';
import type { WrittenMigration } from '../migrate/text/release/types.js';
import { type Draft, draftMigration, inFile, printDraft } from '../migrate/text/release/write-migration.js';
import type { MigrationFormat } from '../migrate/text/release/written-operation.js';
import { type ConfigText, type Texts, mapValuesAsync, openText } from '../migrate/text/texts.js';
import type { DefaultsByVersion, Migration, Version } from '../migrate/text/types.js';
import { upgrade } from '../migrate/text/upgrade.js';
import { stampVersion } from '../migrate/text/version-key.js';
import { parseVersion } from '../migrate/text/version.js';
import type { Call } from './call.js';
import { isEmendError, usageError } from './failure.js';
import { STDIN } from './input.js';
import { blankConfig, extensionFor, readConfigText } from './releases.js';
import { type Workspace, goldenVersionFile, loadProject, withReading } from './workspace.js';

/** The step that is to be written. A staged one has no version yet. */
export interface Plan {
  version: Version | undefined;
  /** The name of its golden case. */
  name: string;
  heading: { description: string; from: Version | undefined };
  type: MigrationFormat;
}

export interface Written {
  /** Missing where the merge of the default files does all. */
  migration: WrittenMigration | undefined;
  /** The other files, by path. */
  files: Map<string, string>;
  /** The settings that the new default file no longer has. */
  dropped?: string[];
  /** Why the migration cannot be tried on the old file, if so. */
  noGolden?: string;
}

type Own = Call<{ yes?: boolean }>;

function confirmOn({ flags }: Own): Confirm | undefined {
  if (flags.yes || flags.json || !process.stdin.isTTY || !process.stderr.isTTY) return undefined;
  return async (question) => (await import('../migrate/files/terminal.js')).terminalAnswers.confirm!(question, true);
}

/** The key of the file that holds the version, unless the name of `file` is that of another. */
function keyFor(file: string, like: Texts, project: Project): string {
  const names = [basename(file), withoutExtension(basename(file))];
  const isNamed = (key: string): boolean => names.includes(key) || names.includes(basename(like[key]!.file ?? ''));
  return Object.keys(like).find(isNamed) ?? project.mainOf(like);
}

async function draftAll(call: Own, project: Project, olds: Texts, news: Texts, onlyMoves: boolean): Promise<Draft> {
  const main = project.mainOf(olds);
  const all: Draft = { operations: [], remaining: [], format: undefined };
  for (const [key, next] of Object.entries(news)) {
    const versionKey = key === main ? project.versionKey : undefined;
    const { operations, remaining, format } = await draftMigration(olds[key]!, next, {
      versionKey,
      onlyMoves,
      confirm: confirmOn(call),
    });
    all.operations.push(...operations.map((one) => (Object.keys(olds).length > 1 ? inFile(key, one) : one)));
    all.remaining.push(...remaining);
    if (key === main) all.format = format;
  }
  return all;
}

export async function writeBetween(
  call: Own,
  workspace: Workspace,
  plan: Plan,
  files: readonly string[],
): Promise<Written> {
  const { flags } = withReading(call, workspace.reading);
  const [old, next] = [await readConfigText(files[0]!, flags), await readConfigText(files[1]!, flags)];
  const project = fileProject({ ...workspace.options, migrations: [] });
  const like = workspace.fileKeys.length > 1 ? blankConfig(workspace, project, old.file) : { config: old };
  const key = keyFor(files[1]!, like, project);
  const olds = { ...like, [key]: old };
  const migration = await printDraft(
    await draftAll(call, project, olds, { [key]: next }, false),
    plan.heading,
    plan.type,
  );
  try {
    return { migration, files: await goldenCase(workspace, plan, olds, migration, {}) };
  } catch (error) {
    // The two files need not be the project's own: their `version` may be that of something else.
    if (!isEmendError(error)) throw error;
    return { migration, files: new Map(), noGolden: error.reason };
  }
}

export async function writeFromDefaults(call: Own, workspace: Workspace, plan: Plan, given: string): Promise<Written> {
  const { flags } = withReading(call, workspace.reading);
  const project = await loadProject(workspace, undefined, true);
  const isFolder = !!statSync(given, { throwIfNoEntry: false })?.isDirectory();
  const like = blankConfig(workspace, project, given);
  const isSeveral = Object.keys(like).length > 1;
  if (isFolder && !isSeveral) throw usageError('This is a folder, and the config has one file', given);

  const news: Record<string, ConfigText> = {};
  for (const file of isFolder ? readdirSync(given).map((name) => join(given, name)) : [given]) {
    const key = keyFor(file, like, project);
    if (news[key]) throw usageError(`Name each file for its key: ${Object.keys(like).join(', ')}`, file);
    // A name such as `app.conf.example` says nothing of the format.
    const format =
      flags.format ??
      (isSearchedName(file) && extensionOf(file) !== extensionOf(like[key]!.file ?? '')
        ? undefined
        : nameOfFormat(like[key]!.format));
    news[key] = await readConfigText(file, { ...flags, format });
  }

  const { latest, steps } = project.history;
  // The author may have written the migration to this version already.
  const isMigrated = plan.version === latest;
  const olds =
    project.defaultFiles && (await new DefaultsAt(project, upgrade).at(isMigrated ? steps.at(-1)!.from : latest, like));
  const main = project.mainOf(like);
  const stored = new Map<string, string>();
  for (const [key, source] of Object.entries({ ...olds, ...news })) {
    if (source.text === undefined) continue;
    const name = isSeveral ? `${plan.version}/${key}` : String(plan.version);
    // A default file need not say its version, but must not say another.
    const isStamped = key === main && (await openText(source)).has(project.versionKey!);
    stored.set(
      name + extensionFor(source),
      isStamped ? await stampedText(project, source, plan.version!) : source.text,
    );
  }
  const files = new Map([...stored].map(([name, text]) => [join(workspace.defaultsDir!, name), text]));
  if (!olds) return { migration: undefined, files };

  const draft = isMigrated ? undefined : await draftAll(call, project, olds, news, true);
  const isNeeded = draft && (draft.format || draft.operations.some(({ isOffer }) => !isOffer));
  const migration = isNeeded ? await printDraft(draft, plan.heading, plan.type) : undefined;
  const defaults = { ...project.options.defaults, ...Object.fromEntries(stored) };
  const golden = await goldenCase(workspace, plan, olds, migration, defaults);
  const dropped = (draft?.operations ?? []).flatMap(({ fields, isOffer }) => (isOffer ? String(fields.path) : []));
  return { migration, files: new Map([...files, ...golden]), dropped };
}

async function stampedText(project: Project, source: ConfigText, version: Version): Promise<string> {
  const doc = await openText(source);
  stampVersion(project, doc, version);
  return doc.toString();
}

/** The old file, and what the new step makes of it. `to` keeps the case true after later releases. */
async function goldenCase(
  workspace: Workspace,
  { version, name }: Plan,
  olds: Texts,
  written: WrittenMigration | undefined,
  newDefaults: DefaultsByVersion,
): Promise<Map<string, string>> {
  const folder = join(workspace.goldenDir, name);
  if (version === undefined || existsSync(folder)) return new Map();
  const { options } = await loadProject(workspace, undefined, true);
  const step: Migration[] = written ? [parseMigration(written.text, { name: `${version}.${written.type}` })] : [];
  const defaults = { ...options.defaults, ...newDefaults };
  const versionFile = goldenVersionFile(workspace) ?? Object.keys(olds).sort()[0];
  const project = fileProject({ ...options, versionFile, defaults, migrations: [...options.migrations, ...step] });
  const { from } = project.history.steps.findLast(({ to }) => to === version)!;
  const main = project.mainOf(olds);
  const before = await mapValuesAsync(olds, async (source, key) =>
    key === main && from !== project.history.zero
      ? { ...source, text: await stampedText(project, source, from) }
      : source,
  );
  const { after } = await upgrade(project, before, { to: version, prompt: {}, dryRun: true });

  const files = new Map<string, string>();
  for (const [side, texts] of [
    ['input', before],
    ['expected', after],
  ] as const) {
    for (const [key, source] of Object.entries(texts)) {
      const stem = Object.keys(texts).length > 1 ? join(side, key) : side;
      if (source.text !== undefined) files.set(join(folder, stem + extensionFor(source)), source.text);
    }
  }
  const { dialect } = before[main]!.format;
  const format =
    dialect && Object.keys(before).length === 1 ? `format = "${nameOfFormat(before[main]!.format)}"\n` : '';
  return files.set(join(folder, 'case.toml'), `to = ${JSON.stringify(version)}\n${format}`);
}

/** The version that a file says it is of. */
export async function versionStatedIn(call: Own, workspace: Workspace, file: string): Promise<Version | undefined> {
  const { flags } = withReading(call, workspace.reading);
  // What cannot be read here gets its error when it is read again.
  const source = file === STDIN ? undefined : await readConfigText(file, flags).catch(() => undefined);
  const { versionKey } = workspace.options;
  return source && versionKey ? parseVersion((await openText(source)).get(versionKey)) : undefined;
}
