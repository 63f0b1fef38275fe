/** Where a file really is, and the names of the hidden files that Emend puts beside it while it works. */
import fs from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { EmendError } from '../document/basics/errors.js';
import { isWindows } from './busy.js';
import { systemCode, tolerating } from './errors.js';

const MAX_LINKS = 40;
/** Leaves room for our longest suffix within the 255 bytes that file systems allow a name. */
const MAX_STEM_BYTES = 200;

export function checkPath(path: unknown): asserts path is string {
  if (typeof path === 'string' && path !== '' && !path.includes('\0')) return;
  throw new EmendError('BAD_USAGE', 'A path must be a string that is not empty and has no NUL character');
}

/**
 * `~/app.toml` as a shell reads it. A file that is there under a folder named `~` stays in use, since its settings would
 * otherwise be lost.
 */
export function expandHome(path: string): string {
  const start = isWindows ? /^~(?:[/\\]|$)/ : /^~(?:\/|$)/;
  if (typeof path !== 'string' || !start.test(path) || fs.existsSync(path)) return path;
  return join(process.getBuiltinModule('node:os').homedir(), path.slice(1));
}

/** The absolute path with every symlink followed, also where the file or a link's target does not exist yet. */
export function realPath(path: string, links = 0): string {
  checkPath(path);
  const existing = tolerating(dirname(path) === path ? [] : ['ENOENT'], () => resolveLinks(path));
  if (existing !== undefined) return existing;
  const folder = realPath(dirname(path), links);
  const place = join(folder, basename(path));
  const link = tolerating(['ENOENT', 'EINVAL', 'UNKNOWN'], () => fs.readlinkSync(place));
  if (link === undefined) return place;
  if (links > MAX_LINKS) throw Object.assign(new Error('Too many symbolic links'), { code: 'ELOOP' });
  return realPath(isAbsolute(link) ? link : folder + sep + link, links + 1);
}

/** Windows' own call fails on some drives, such as RAM disks and the shared folders of virtual machines. */
function resolveLinks(path: string): string {
  try {
    return fs.realpathSync.native(path);
  } catch (error) {
    if (!isWindows || systemCode(error) === 'ENOENT') throw error;
    return fs.realpathSync(path);
  }
}

/** Equal for the paths that Windows takes for one, as it ignores letter case. */
export const placeOf = (path: string): string => (isWindows ? path.toLowerCase() : path);

export const samePlace = (a: string, b: string): boolean => placeOf(a) === placeOf(b);

/** Also true of the folder itself. */
export function isWithin(path: string, folder: string): boolean {
  const way = relative(placeOf(folder), placeOf(path));
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** FNV-1a: tells names apart without loading node:crypto. */
export function shortHash(text: string): string {
  let hash = 0x811c9dc5;
  for (const byte of Buffer.from(text)) hash = Math.imul(hash ^ byte, 0x01000193);
  return (hash >>> 0).toString(36);
}

/** The file's name, shortened where a suffix would not fit. */
export function stemOf(target: string): string {
  const name = basename(target);
  if (Buffer.byteLength(name) <= MAX_STEM_BYTES) return name;
  return `${[...name].slice(0, 40).join('')}-${shortHash(name)}`;
}

const beside = (target: string, suffix: string) => join(dirname(target), `.${stemOf(target)}.emend-${suffix}`);

export const lockFolderOf = (target: string): string => beside(target, 'lock');

export const markerOf = (target: string): string => beside(target, 'transaction');

/** The reverse of `markerOf`. Undefined for a path that is no marker's. */
export function memberOfMarker(path: string): string | undefined {
  const name = /^\.(.+)\.emend-transaction$/s.exec(basename(path))?.[1];
  return name && join(dirname(path), name);
}

/** The content to come, the content to go back to, and a marker that is still being written. */
export const TEMP_KINDS = ['new', 'old', 'marker'] as const;

export function tempOf(target: string, id: string, kind: (typeof TEMP_KINDS)[number]): string {
  return beside(target, `${id}-${kind}.tmp`);
}

/** Whether a write of this file is under way, or was cut short. */
export function showsActivity(target: string): boolean {
  return fs.existsSync(lockFolderOf(target)) || fs.existsSync(markerOf(target));
}
