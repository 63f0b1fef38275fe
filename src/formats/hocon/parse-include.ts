import type { IncludeNode } from './nodes.js';
import type { Scanner } from './scanner.js';

const KEYWORD = 'include';
const LOCATORS = ['file', 'url', 'classpath'] as const;

/** Reads an include, if one starts here. */
export function parseInclude(scanner: Scanner): IncludeNode | undefined {
  const start = scanner.offset;
  if (!scanner.at(KEYWORD) || scanner.wordEnd() !== start + KEYWORD.length) return undefined;
  scanner.take(KEYWORD);
  scanner.skipLines();
  const required = scanner.take('required(');
  scanner.skipLines();
  const locator = LOCATORS.find((word) => scanner.take(`${word}(`));
  scanner.skipLines();
  if (scanner.char !== '"') throw scanner.error('Expected a quoted name to include; as a key, "include" needs quotes');
  const name = scanner.readQuoted();
  for (const opened of [locator, required]) {
    if (!opened) continue;
    scanner.skipLines();
    if (!scanner.take(')')) throw scanner.expected("')'");
  }
  return { kind: 'include', start, end: scanner.offset, name, locator, required };
}
