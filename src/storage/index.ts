/** The Files API. What writes is loaded on first use, since most programs only ever read their config. */
import { resolve } from 'node:path';
import { EmendError } from '../document/basics/errors.js';
import type { ConfigDocument } from '../document/basics/types.js';
import type { LockMode } from './claim.js';
import { EDIT_RULES, LOCK_RULES, READ_RULES, fileOptions } from './options.js';
import { parseSnapshot } from './parse-snapshot.js';
import { checkPath, expandHome } from './paths.js';
import { readSnapshot } from './snapshot.js';
import { commitFileSync } from './sync.js';
import type * as Files from './types.js';

export type * from './types.js';

/** Loads once, so that calls go on in the order in which they were made. */
function lazy<T>(load: () => Promise<T>): () => Promise<T> {
  let loaded: Promise<T> | undefined;
  return () => (loaded ??= load());
}

const loadCommit = lazy(() => import('./commit.js'));
const loadEdit = lazy(() => import('./edit-file.js'));
const loadFolder = lazy(() => import('./folder.js'));

/** Reads a config file. It takes no lock, and works in a read-only folder. */
export async function readDocument(file: string, options: Files.ReadOptions = {}): Promise<ConfigDocument> {
  const checked = fileOptions(options, READ_RULES);
  return parseSnapshot(await readSnapshot(expandHome(file), checked), checked);
}

/**
 * Locks the file, reads it, lets `edit` (which may be async) change the document, and writes it back atomically, in
 * the encoding that it had. Fails with `FILE_CHANGED` if someone else saved the file meanwhile.
 */
export async function editFile(
  file: string,
  edit: (doc: ConfigDocument) => unknown,
  options?: Files.EditOptions,
): Promise<Files.EditResult> {
  const checked = fileOptions(options, EDIT_RULES);
  return (await loadEdit()).editFile(expandHome(file), edit, checked);
}

/** Replaces a file so that it is, at every moment, all old or all new. Links, mode and owner stay. */
export async function writeFileAtomic(
  file: string,
  data: Files.FileData,
  options?: Files.LockOptions,
): Promise<Files.WriteResult> {
  const [result] = await writeAll([[file, data]], options);
  return result!;
}

/** `writeFileAtomic` for exit handlers and other code that cannot await. */
export function writeFileAtomicSync(
  file: string,
  data: string | Uint8Array,
  options?: Pick<Files.LockOptions, 'timeout' | 'sharedLock'>,
): Files.WriteResult {
  return commitFileSync(
    { file: expandHome(file), data },
    fileOptions(options, { timeout: LOCK_RULES.timeout, sharedLock: LOCK_RULES.sharedLock }),
  );
}

/** Writes all of the files or none. If the process dies halfway, the next access to one of them finishes or undoes it. */
export async function writeFilesAtomic(
  files: Readonly<Record<string, Files.FileData>>,
  options?: Files.LockOptions,
): Promise<Record<string, Files.WriteResult>> {
  if (Object.prototype.toString.call(files) !== '[object Object]') {
    throw new EmendError('BAD_USAGE', 'Give the files as an object: { [path]: data }');
  }
  const entries = Object.entries(files);
  const results = await writeAll(entries, options);
  return Object.fromEntries(entries.map(([file], index) => [file, results[index]!]));
}

async function writeAll(entries: [string, Files.FileData][], options: Files.LockOptions | undefined) {
  const changes = entries.map(([file, data]) => {
    // To a commit, null means "delete".
    if (data === null) throw new EmendError('BAD_USAGE', 'The data to write is null', { file });
    // A stream that fails before we read it would be an uncaught error. Reading it reports the error again.
    (data as Partial<NodeJS.EventEmitter> | undefined)?.on?.('error', () => {});
    return { file: expandHome(file), data };
  });
  const checked = fileOptions(options, LOCK_RULES);
  return (await loadCommit()).commitFiles(changes, checked);
}

/** A folder with a lock of its own. Nothing is created until the lock is first taken. */
export function openStorage(folder: string): Files.Storage {
  checkPath(folder);
  let dir = resolve(expandHome(folder));
  let users = 0;
  let deleting = false;

  async function use<T>(work: (folders: Awaited<ReturnType<typeof loadFolder>>) => Promise<T>): Promise<T> {
    users++;
    const folders = await loadFolder();
    try {
      return await work(folders);
    } finally {
      // The lock lies in the folder, so the folder itself can go only after the outermost holder.
      if (--users === 0 && deleting) {
        deleting = false;
        folders.removeEmptyFolder(dir);
      }
    }
  }

  const hold = <T>(mode: LockMode, task: () => T | Promise<T>, options?: Files.LockOptions) =>
    use((folders) => folders.withFolderLock(dir, mode, task, fileOptions(options, LOCK_RULES)));

  async function tryHold<T>(mode: LockMode, task: () => T | Promise<T>): Promise<Files.TryResult<T>> {
    let acquired = false;
    try {
      return { acquired: true, value: await hold(mode, () => ((acquired = true), task()), { timeout: 0 }) };
    } catch (error) {
      if (!acquired && error instanceof EmendError && error.code === 'LOCK_TIMEOUT') return { acquired: false };
      throw error;
    }
  }

  return {
    get dir() {
      return dir;
    },
    lock: {
      read: (task, options) => hold('read', task, options),
      write: (task, options) => hold('write', task, options),
      tryRead: (task) => tryHold('read', task),
      tryWrite: (task) => tryHold('write', task),
    },
    setDir(next) {
      checkPath(next);
      if (users > 0) throw new EmendError('BAD_USAGE', 'Cannot change the folder while it is locked', { file: dir });
      dir = resolve(expandHome(next));
    },
    clear: (options) => use((folders) => folders.clearFolder(dir, fileOptions(options, LOCK_RULES))),
    delete: (options) =>
      use(async (folders) => {
        await folders.clearFolder(dir, fileOptions(options, LOCK_RULES));
        deleting = true;
      }),
  };
}
