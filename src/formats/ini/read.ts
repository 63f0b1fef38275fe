import type { ParseOptions } from '../../document/basics/types.js';
import type { Dialect } from '../lines/dialect.js';
import { readLines } from '../lines/read.js';
import { INI } from './common.js';
import { GIT } from './git.js';
import { PYTHON } from './python.js';
import { SYSTEMD } from './systemd.js';

export type IniDialect = 'python' | 'git' | 'systemd';

export interface IniOptions extends ParseOptions {
  /** Whose INI it is. Default: common practice. */
  dialect?: IniDialect | undefined;
}

const DIALECTS: Record<IniDialect, Dialect> = { python: PYTHON, git: GIT, systemd: SYSTEMD };

export const dialectOf = ({ dialect }: IniOptions): Dialect => (dialect ? DIALECTS[dialect] : INI);

export const read = (text: string, options: IniOptions): unknown[] => readLines(text, dialectOf(options), options);
