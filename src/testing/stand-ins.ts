/** What a case's steps meet in place of a user and a disk. */
import { posix } from 'node:path';
import { EmendError } from '../document/basics/errors.js';
import type { DataMap } from '../document/basics/values.js';
import type { Answers, MigrationFs } from '../migrate/text/types.js';

/** Answers each question from the longest key that it contains, and adds that key to `used`. */
export function answersFrom(table: DataMap, used = new Set<string>()): Answers {
  const keys = Object.keys(table).sort((a, b) => b.length - a.length);
  function answer<T>(question: string, fallback: T, type?: 'boolean' | 'string'): T {
    const key = keys.find((part) => question.includes(part));
    if (key === undefined) return fallback;
    used.add(key);
    if (!type || typeof table[key] === type) return table[key] as T;
    throw new EmendError('BAD_USAGE', `The answer to "${question}" in case.toml must be a ${type}`);
  }
  return {
    confirm: (question, fallback) => answer(question, fallback, 'boolean'),
    choose: (question, _choices, fallback) => answer(question, fallback),
    text: (question, fallback) => answer(question, fallback, 'string'),
  };
}

/** Holds `files` and the folders above them, and nothing else. A path that ends in a slash is a folder. */
export function fsFrom(files: Readonly<Record<string, string>>): MigrationFs {
  const normal = (path: string): string => posix.join(path.replaceAll('\\', '/'), '.');
  const contents = new Map<string, string>();
  const folders = new Map([['.', new Set<string>()]]);
  const folderAt = (path: string): Set<string> => folders.get(path) ?? folders.set(path, new Set()).get(path)!;
  for (const [given, content] of Object.entries(files)) {
    if (given.endsWith('/')) folderAt(normal(given));
    else contents.set(normal(given), content);
    for (let path = normal(given); !/(?:^|\/)\.{0,2}$/.test(path); path = posix.dirname(path)) {
      folderAt(posix.dirname(path)).add(posix.basename(path));
    }
  }

  function found<T>(among: Map<string, T>, path: string): Promise<T> {
    const value = among.get(normal(path));
    if (value !== undefined) return Promise.resolve(value);
    const message = `ENOENT: "${path}" is not among the [files] of case.toml`;
    return Promise.reject(Object.assign(new Error(message), { code: 'ENOENT', path }));
  }
  return {
    exists: (path) => Promise.resolve(contents.has(normal(path)) || folders.has(normal(path))),
    isDirectory: (path) => Promise.resolve(folders.has(normal(path))),
    readFile: (path) => found(contents, path),
    readdir: async (path) => [...(await found(folders, path))].sort(),
  };
}
