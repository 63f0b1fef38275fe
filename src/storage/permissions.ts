/** Who may use the files that a write makes. */
import fs from 'node:fs';
import { dirname } from 'node:path';
import { EmendError } from '../document/basics/errors.js';
import { copyAcl, mayHideAcl, withAcl, withAclSync } from './acl.js';
import { ifPossible, tolerating } from './errors.js';

export interface Access extends Pick<fs.Stats, 'mode' | 'uid' | 'gid'> {
  /** The file whose ACL, or lack of one, gives the group's bits their meaning. */
  aclOf?: string | undefined;
}

/** Real paths, with nothing for a missing file. */
type Found = ReadonlyMap<string, fs.Stats | undefined>;

/** The folders count too, as a new file inherits their default ACL. */
function pathsToProbe(files: Found): string[] {
  const doubtful = [...files].flatMap(([file, stats]) => (stats && mayHideAcl(stats.mode) ? file : []));
  return doubtful.length > 0 ? [...doubtful, ...new Set([...files.keys()].map((file) => dirname(file)))] : [];
}

/** The permissions that the files of one write had when it began. */
export class Permissions {
  readonly #inheritsAcl: boolean;

  private constructor(
    private readonly files: Found,
    private readonly withAcl: ReadonlySet<string>,
  ) {
    this.#inheritsAcl = withAcl.size > 0 && [...files.keys()].some((file) => withAcl.has(dirname(file)));
  }

  static async read(files: Found): Promise<Permissions> {
    const paths = pathsToProbe(files);
    return new Permissions(files, paths.length > 0 ? await withAcl(paths) : new Set());
  }

  static readSync(files: Found): Permissions {
    return new Permissions(files, withAclSync(pathsToProbe(files)));
  }

  /** For the file that takes this one's place. */
  of(file: string): Access | undefined {
    const stats = this.files.get(file);
    if (!stats) return undefined;
    const { mode, uid, gid } = stats;
    return { mode, uid, gid, aclOf: this.withAcl.has(file) || this.#inheritsAcl ? file : undefined };
  }

  /** No more than all of these files allow. */
  sharedBy(files: readonly string[]): Access | undefined {
    const [first, ...others] = files.flatMap((file) => this.of(file) ?? []);
    if (!first) return undefined;
    const { uid, gid, aclOf } = first;
    const mode = others.reduce((bits, other) => bits & other.mode & (other.gid === gid ? 0o666 : 0o600), first.mode);
    const mixesAcls = others.length > 0 && files.some((file) => this.withAcl.has(file));
    const owner = others.every((other) => other.uid === uid) ? uid : (process.geteuid?.() ?? uid);
    return { mode: mode & (mixesAcls ? 0o600 : 0o666), gid, uid: owner, aclOf };
  }

  /** A new file may hold what came out of any other, so it is as private as they are. Undefined if none is private. */
  ofNewFile(): Access | undefined {
    const isPrivate = (stats: fs.Stats | undefined) => stats && (stats.mode & 0o044) !== 0o044;
    const access = this.sharedBy([...this.files.keys()].filter((file) => isPrivate(this.files.get(file))));
    return access && { ...access, mode: access.mode | 0o600 };
  }
}

/** Creates a file with the owner and mode of `like`. It is private until then, and stays so if it is not their group's. */
export function createLike(path: string, like: Access | undefined, newMode = 0o666): number {
  const fd = fs.openSync(path, 'wx', like ? 0o600 : newMode);
  if (!like) return fd;
  try {
    let { uid, gid } = fs.fstatSync(fd);
    if (uid !== like.uid || gid !== like.gid) {
      for (const owner of [-1, like.uid]) {
        tolerating(['EPERM', 'EINVAL', 'ENOTSUP', 'ENOSYS'], () => fs.fchownSync(fd, owner, like.gid));
      }
      ({ uid, gid } = fs.fstatSync(fd));
    }
    let allowed = gid !== like.gid ? 0o700 : uid !== like.uid ? 0o777 : 0o7777;
    if (like.aclOf && like.mode & allowed & 0o070 && !copyAcl(like.aclOf, fd)) allowed &= ~0o070;
    tolerating(['ENOTSUP', 'ENOSYS', 'EPERM'], () => fs.fchmodSync(fd, like.mode & allowed));
    return fd;
  } catch (error) {
    ifPossible(() => fs.closeSync(fd));
    ifPossible(() => fs.unlinkSync(path));
    throw error;
  }
}

/**
 * For a file that replaces `old` under another name, and so cannot be written in place to keep its owner. Throws if
 * someone would lose their access.
 */
export function takeOver(fd: number, like: Access, old: string): void {
  const { uid, gid } = fs.fstatSync(fd);
  if (uid === like.uid && gid === like.gid) return;
  const groupIsLikeOthers = !like.aclOf && ((like.mode >> 3) & 0o7) === (like.mode & 0o7);
  if (uid === like.uid && groupIsLikeOthers) return fs.fchmodSync(fd, like.mode & 0o777);
  const reason = 'Under its new name the file would lose its owner or its group; run this as its owner, or as root';
  throw new EmendError('READ_ONLY', reason, { file: old });
}
