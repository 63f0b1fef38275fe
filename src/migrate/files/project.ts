/** A project whose steps can reach the disk and the terminal. */
import fs from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Host } from '../text/host.js';
import { Project } from '../text/project.js';
import type { MigratorOptions } from './types.js';

export type FileProject = Project<MigratorOptions>;

const NODE: Host = {
  filesAround(file) {
    const at = (path: string): string => resolve(file ? dirname(file) : '.', path);
    const statOf = (path: string) => fs.promises.stat(at(path)).catch(() => undefined);
    return {
      exists: async (path) => !!(await statOf(path)),
      readFile: (path) => fs.promises.readFile(at(path), 'utf8'),
      readdir: async (path) => (await fs.promises.readdir(at(path))).sort(),
      isDirectory: async (path) => !!(await statOf(path))?.isDirectory(),
    };
  },
  terminal: async () =>
    process.stdin.isTTY && process.stderr.isTTY ? (await import('./terminal.js')).terminalAnswers : undefined,
  readDefault: async (source) => (await import('./defaults.js')).writtenDefaults(source),
};

export const fileProject = <Options extends MigratorOptions>(options: Options): Project<Options> =>
  new Project(options, NODE);
