/** What the name of a migration says. */
import type { Version } from '../types.js';
import { parseVersion } from '../version.js';

export const DECLARATIVE = /\.(?:toml|ya?ml)$/i;
export const CODE = /\.[cm]?[jt]s$/i;

export const NAMING_RULE = 'A migration is named for its version, as in 0002-rename-host.toml or 1.2.0.toml';

export const baseName = (name: string): string => name.replace(/^.*[/\\]/s, '');

export function versionInName(name: string): Version | undefined {
  const stem = baseName(name).replace(DECLARATIVE, '').replace(CODE, '');
  // After a semver version, a dash would start a prerelease.
  const [, number, semver] = /^(\d+)(?:[-_ ]|$)|^([^_ ]+)/.exec(stem) ?? [];
  return parseVersion(number ?? semver);
}
