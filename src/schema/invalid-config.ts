/** Pointing at what a schema refuses. This file does without Zod. */
import { editorOf } from '../document/document.js';
import { EmendError } from '../document/errors.js';
import { describePath } from '../document/path.js';
import type { ConfigDocument, Path } from '../document/types.js';
import type { Locator } from '../migrate/standard-schema.js';

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

/** A missing entry is shown where its parent is. */
export function locateNearest(doc: ConfigDocument, path: Path): { file?: string; line: number; column: number } {
  const { file } = editorOf(doc).file.syntax.options;
  let at = path;
  while (at.length && !doc.has(at)) at = at.slice(0, -1);
  return { ...(file !== undefined && { file }), line: 1, column: 1, ...(at.length > 0 && doc.locate(at)) };
}

export function invalidConfig(issues: readonly Issue[], locate: Locator): EmendError {
  const problems = issues.map(({ message, path: parts = [] }) => {
    const keys = parts.map((part) => (typeof part === 'object' ? part.key : part));
    const path = keys.map((key) => (typeof key === 'number' ? key : String(key)));
    return { path, message, ...locate(path) };
  });
  const lines = problems.map(
    ({ path, message, line }) => `\n  ${describePath(path)}${line ? ` (line ${line})` : ''}: ${message}`,
  );
  const { file, line, column, path } = problems[0] ?? {};
  return new EmendError('INVALID_CONFIG', `The config is not valid:${lines.join('')}`, { file, line, column, path });
}
