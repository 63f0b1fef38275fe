import type { Dialect } from '../lines/dialect.js';
import { type LineOptions, readLines } from '../lines/read.js';
import type { IniDialect } from '../words.js';
import { INI } from './common.js';
import { GIT } from './git.js';
import * as programs from './programs.js';
import { PYLINT, PYTHON } from './python.js';
import { SYSTEMD } from './systemd.js';

export interface IniOptions extends LineOptions {
  /** Whose INI it is. Default: common practice. */
  dialect?: IniDialect | undefined;
}

export const DIALECTS: Record<IniDialect, Dialect> = {
  python: PYTHON,
  pylint: PYLINT,
  git: GIT,
  systemd: SYSTEMD,
  php: programs.PHP,
  mysql: programs.MYSQL,
  npm: programs.NPM,
  desktop: programs.DESKTOP,
  samba: programs.SAMBA,
  editorconfig: programs.EDITORCONFIG,
  wireguard: programs.WIREGUARD,
  flat: programs.FLAT,
  rabbitmq: programs.RABBITMQ,
  postgresql: programs.POSTGRESQL,
};

export const dialectOf = ({ dialect }: IniOptions): Dialect => (dialect ? DIALECTS[dialect] : INI);

export const read = (text: string, options: IniOptions): unknown[] => readLines(text, dialectOf(options), options);
