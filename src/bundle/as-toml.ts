/** Rewrites a YAML migration as TOML, so that a bundle whose configs are not YAML can do without that large format. */
import type { Path } from '../document/basics/types.js';
import { entriesOf, isList, isMap } from '../document/basics/values.js';
import { editorOf } from '../document/document.js';
import { type Source, dataIn } from '../migrate/text/declarative/source.js';
import { openSource } from '../migrate/text/declarative/written.js';

/** A number that both formats spell alike. The spelling of any other, such as `0o644`, would reach the config. */
const PLAIN_NUMBER = /^(?:0|-?[1-9]\d*|-?(?:0|[1-9]\d*)\.\d+)$/;

const quoted = (text: string): string | undefined =>
  /\p{Surrogate}/u.test(text) ? undefined : JSON.stringify(text).replaceAll('\x7F', '\\u007F');

/**
 * Each entry stays on its line, since messages name it. A migration with a value that TOML lacks is left as it is.
 *
 *     operations:                        "operations" = [
 *       - { op: warn, path: a }          {"op" = "warn","path" = "a",},]
 */
export async function asToml(source: Source): Promise<Source> {
  if (source.format === 'toml') return source;
  const doc = await openSource(source);
  let [text, line] = ['', 1];

  function goTo(path: Path, least = line): void {
    const next = Math.max(least, doc.locate(path)?.line ?? 0);
    text += '\n'.repeat(next - line);
    line = next;
  }

  function spellingOf(value: unknown, path: Path): string | undefined {
    if (typeof value === 'string') return quoted(value);
    if (typeof value === 'boolean') return String(value);
    const written = typeof value === 'number' && editorOf(doc).nodeAt(path)?.entry.value;
    return written && PLAIN_NUMBER.test(written) ? written : undefined;
  }

  /** Whether it could be written. */
  function write(value: unknown, path: Path): boolean {
    if (!isList(value) && !isMap(value)) {
      const spelling = spellingOf(value, path);
      text += spelling ?? '';
      return spelling !== undefined;
    }
    const [open, comma, close] = !path.length ? ['', '', ''] : isList(value) ? '[,]' : '{,}';
    text += open;
    for (const [key, child] of entriesOf(value)) {
      goTo([...path, key], !path.length && text ? line + 1 : line);
      if (typeof key === 'string') text += `${JSON.stringify(key)} = `;
      if (!write(child, [...path, key])) return false;
      text += comma;
    }
    text += close;
    return true;
  }

  return write(dataIn(source) ?? {}, []) ? { ...source, format: 'toml', text } : source;
}
