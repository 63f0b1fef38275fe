/** Opening: create or migrate the file, then read and check it. */
import { resolve } from 'node:path';
import { EmendError } from '../document/basics/errors.js';
import { ANYTHING, type Rules, rule } from '../document/basics/options.js';
import { foldsCase, loadFormat } from '../formats/index.js';
import { defaultsText, writtenDefaults } from '../migrate/files/defaults.js';
import { fitForLog, logWarning } from '../migrate/files/logs.js';
import { DEFAULTS, STATUS_RULES, checked } from '../migrate/files/options.js';
import type { FileProject } from '../migrate/files/project.js';
import type { Defaults, FoundFile, Migrator } from '../migrate/files/types.js';
import { RUN_RULES, orNone } from '../migrate/text/options.js';
import { allowingVersion } from '../migrate/text/own-version.js';
import { checkTimeout } from '../storage/claim.js';
import { commitFiles } from '../storage/commit.js';
import { isUnwritable } from '../storage/errors.js';
import { LOCK_RULES } from '../storage/options.js';
import { formatOfFile, snapshotData } from '../storage/parse-snapshot.js';
import { checkPath, expandHome } from '../storage/paths.js';
import { loadSharedLock } from '../storage/shared-lock.js';
import { type Snapshot, readSnapshot, readSnapshotOrMissing } from '../storage/snapshot.js';
import { Draft } from './draft.js';
import { OpenConfig } from './live-config.js';
import type { LiveConfig, OpenConfigOptions } from './types.js';
import { WorkingCopy } from './working-copy.js';

type Options = OpenConfigOptions<unknown>;
type CheckedDraft = (text: string) => Promise<Draft>;

const DEFAULT_DELAY = 100;
/** Timers overflow beyond this. */
const MAX_DELAY = 2 ** 31 - 1;

const RULES: Rules<Options> = {
  ...STATUS_RULES,
  defaults: DEFAULTS,
  migrator: orNone(rule('what createMigrator returns', (value) => typeof (value as Migrator).load === 'function')),
  prompt: RUN_RULES.prompt,
  timeout: LOCK_RULES.timeout,
  sharedLock: LOCK_RULES.sharedLock,
  schema: ANYTHING,
  autosave: ANYTHING,
  autoreload: ANYTHING,
};

export async function open<T>(file: string, options: OpenConfigOptions<T>): Promise<LiveConfig<T>> {
  try {
    return await openChecked(file, checked(options, RULES));
  } catch (error) {
    throw fitForLog(error);
  }
}

async function openChecked<T>(given: string, own: OpenConfigOptions<T>): Promise<LiveConfig<T>> {
  checkPath(given);
  // The program may change its working folder later.
  const named = { file: resolve(expandHome(given)), format: own.format };
  const { migrator, defaults, limits, timeout } = own;
  const timing = { autosave: delayOf(own, 'autosave'), autoreload: delayOf(own, 'autoreload') };
  if (timeout !== undefined) checkTimeout(timeout);
  if (own.schema && !own.schema['~standard'])
    throw new EmendError('BAD_USAGE', 'The schema must be a Standard Schema, such as one of Zod');

  if (own.sharedLock) await loadSharedLock();

  const migrated = migrator ? await migrate(named, migrator, own) : undefined;
  const { file, format } = migrated?.found ?? named;
  const options = { ...own, format, sharedLock: own.sharedLock ?? migrated?.project?.options.sharedLock };
  const checkedDraft: CheckedDraft = async (source) => {
    const ownFormat = formatOfFile({ file, text: source }, options);
    const { parse } = await loadFormat(ownFormat);
    const versionPathIn = (data: unknown) => migrated?.project?.versionPathIn(data, foldsCase(ownFormat));
    const schema = own.schema && allowingVersion(own.schema, versionPathIn);
    const draft = new Draft(source, (text) => parse(text, { file, limits }), schema);
    draft.check();
    await draft.pendingCheck;
    return draft;
  };

  let unwritten = migrated?.unwritten;
  if (!migrator && defaults !== undefined) unwritten = await install(file, defaults, options, checkedDraft);

  const mayBeMissing = options.create || unwritten !== undefined;
  const snapshot = await (mayBeMissing ? readSnapshotOrMissing : readSnapshot)(file, options);
  if (snapshot.standIns) await snapshotData(snapshot, options);
  const draft = await checkedDraft(unwritten ?? snapshot.text);
  const guard = migrator && (unwritten !== undefined || (await keepsVersion(snapshot, migrator, options)));
  return new OpenConfig<T>(
    new WorkingCopy(snapshot, draft, { ...options, migrator: guard ? migrator : undefined }, migrated?.cannotSave),
    timing,
  );
}

function delayOf(options: Options, name: 'autosave' | 'autoreload'): number | undefined {
  const value = options[name];
  if (value === undefined || typeof value === 'boolean') return value ? DEFAULT_DELAY : undefined;
  const least = name === 'autosave' ? 0 : 1;
  if (typeof value === 'number' && value >= least && value <= MAX_DELAY) return value;
  throw new EmendError('BAD_USAGE', `${name} is true, false or a number of milliseconds, ${least} or more`);
}

interface Migrated {
  /** The file as it is named afterwards. */
  found: FoundFile;
  project?: FileProject;
  /** The migrated text, if it could not be written. */
  unwritten?: string;
  cannotSave?: Error;
}

async function migrate(named: FoundFile, migrator: Migrator, options: Options) {
  const result: Migrated = { found: named };
  let unsaved: { file: string; cause: Error } | undefined;
  await migrator.load(named.file, {
    ...options,
    onFound: (found) => (result.found = found),
    onProject: (project) => (result.project = project),
    onUnsaved(text, cause) {
      result.unwritten = text;
      unsaved = { file: result.found.file, cause };
    },
  });
  // Saving under the new name would leave two files, of which neither is known to be the config.
  if (unsaved && unsaved.file !== result.found.file) result.cannotSave = unsaved.cause;
  return result;
}

/** With no version key, a file that the program itself has edited could pass for an outdated one. */
async function keepsVersion({ file }: Snapshot, migrator: Migrator, options: Options): Promise<boolean> {
  const { pending, unversioned } = await migrator.status(file, options);
  return !unversioned && !pending.length;
}

/** Creates the file if it is missing. Returns its text if it could not be written. */
async function install(file: string, defaults: Defaults, options: Options, checkedDraft: CheckedDraft) {
  const expected = await readSnapshotOrMissing(file, options);
  if (expected.bytes) return undefined;
  const text = (await writtenDefaults(defaults)) ?? (await defaultsText(defaults, formatOfFile({ file }, options)));
  await checkedDraft(text);
  try {
    await commitFiles([{ file, data: expected.encode(text), expected }], options);
  } catch (error) {
    // Another process was quicker, and its file stands.
    if (error instanceof EmendError && error.code === 'FILE_CHANGED') return undefined;
    if (!isUnwritable(error)) throw error;
    logWarning(`${(error as Error).message}. The defaults are used, and the file was not created`);
    return text;
  }
  return undefined;
}
