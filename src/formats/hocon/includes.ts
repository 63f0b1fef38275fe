import type { IncludeNode } from './nodes.js';
import type { HoconOptions } from './options.js';
import { type Source, errorIn } from './source.js';

/** A scheme has two letters or more, unlike a drive. `//host` and `\\host` are on the network too. */
const REMOTE = /^\s*(?:[a-z][a-z\d+.-]+:|[/\\]{2})/i;

/** The texts that an include in `source` stands for, in the order in which they merge. */
export function includedSources(node: IncludeNode, source: Source, { include }: HoconOptions): Source[] {
  const { name, locator = 'file', required, start } = node;
  if (!include || locator !== 'file' || REMOTE.test(name) || name.endsWith('.properties')) return [];

  const load = (names: string[]) => names.flatMap((candidate) => include(candidate, source.file) ?? []);
  const completed = /\.(?:conf|json)$/.test(name) ? [] : load([`${name}.json`, `${name}.conf`]);
  const found = completed.length > 0 ? completed : load([name]);
  if (required && found.length === 0) {
    throw errorIn({ source, start }, 'FILE_NOT_FOUND', `Cannot find the required include ${JSON.stringify(name)}`);
  }
  return found;
}
