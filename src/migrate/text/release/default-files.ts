/** A program's default files, one for each release. Only their names are looked at until an upgrade needs a text. */
import { EmendError } from '../../../document/basics/errors.js';
import { isMap } from '../../../document/basics/values.js';
import type { DefaultText, Migration, Version } from '../types.js';
import { compareVersions, parseVersion, sameVersion } from '../version.js';

export interface DefaultFile {
  /** As it was given: `2.yaml`, `2` or `2/app.yaml`. */
  name: string;
  version: Version;
  /** Among several files, what follows the slash. */
  file: string | undefined;
  text: DefaultText;
}

export const withoutExtension = (name: string): string => name.replace(/(?<=.)\.[a-z]\w*$/i, '');

/** The version in `1.4.0.toml` or `2/app.yaml`. */
export const versionOfDefault = (name: string): Version | undefined =>
  parseVersion(name.includes('/') ? name.slice(0, name.indexOf('/')) : withoutExtension(name));

function entriesIn(defaults: object): [name: string, text: unknown][] {
  return Object.entries(defaults).flatMap(([name, value]): [string, unknown][] =>
    isMap(value) ? Object.entries(value).map(([key, text]) => [`${name}/${key}`, text]) : [[name, value]],
  );
}

/** Plain data may have numbers for keys too, as `{ 404: 'Not found' }` has. Their values are no files. */
export function areByVersion(defaults: unknown): boolean {
  const entries = isMap(defaults) ? entriesIn(defaults) : [];
  const isSource = (text: unknown): boolean => typeof text === 'function' || 'href' in Object(text);
  const looksLikeFile = (text: unknown): boolean =>
    typeof text !== 'string' ||
    /\n|^[\w.-]+ ?=|^[\w.-]+: |^\s*\{|\.(?:toml|ya?ml|json[c5]?|conf|env|properties|ini)$/.test(text);
  return (
    entries.every(
      ([name, text]) => versionOfDefault(name) !== undefined && (typeof text === 'string' || isSource(text)),
    ) && entries.some(([, text]) => looksLikeFile(text))
  );
}

export class DefaultFiles {
  /** Oldest first. */
  readonly versions: readonly Version[];
  private readonly files: readonly DefaultFile[];

  constructor(defaults: object) {
    this.files = entriesIn(defaults).map(([name, text]) => ({
      name,
      version: versionOfDefault(name)!,
      file: /\/(.+)/.exec(name)?.[1],
      text: text as DefaultText,
    }));
    const seen = new Map<string, string>();
    for (const { name, version, file = '' } of this.files) {
      const place = `${version}/${withoutExtension(file)}`;
      const twin = seen.get(place);
      if (twin) throw new EmendError('BAD_VERSION', `Version ${version} has two default files, ${twin} and ${name}`);
      seen.set(place, name);
    }
    this.versions = [...new Set(this.files.map(({ version }) => version))].sort(compareVersions);
  }

  of(version: Version): DefaultFile[] {
    return this.files.filter((file) => sameVersion(file.version, version));
  }

  /** The release whose defaults hold at `version`. */
  newestAt(version: Version): Version | undefined {
    return this.versions.findLast((one) => compareVersions(one, version) <= 0);
  }

  /** A default file alone is a version, so each that no migration leads to gets a step that does nothing else. */
  stepsBeside(migrations: readonly Migration[]): Migration[] {
    const targets = migrations.flatMap((migration) => parseVersion(migration?.to) ?? []);
    const known = [...targets, ...this.versions].sort(compareVersions);
    return this.versions
      .filter((to) => compareVersions(to, 0) > 0 && !targets.some((target) => sameVersion(target, to)))
      .map((to) => ({
        to,
        from: typeof to === 'number' ? (known.findLast((one) => compareVersions(one, to) < 0) ?? 0) : undefined,
        description: 'New defaults',
        up() {},
      }));
  }
}
