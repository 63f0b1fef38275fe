import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** Where Debian's libtypesafe-config-java puts the reference implementation. */
const jar = process.env.EMEND_HOCON_JAR ?? '/usr/share/java/typesafe-config.jar';
const program = fileURLToPath(new URL('Reference.java', import.meta.url));

/** For `describe.skipIf(!hasReference)`. Running a Java source file takes the compiler too. */
export const hasReference = existsSync(jar) && spawnSync('javac', ['-version']).status === 0;

/** `error` is the exception's class, such as `Parse` or `UnresolvedSubstitution`. */
export type ReferenceResult = { data?: unknown; error?: string; stage?: 'parse' | 'resolve'; message?: string };

function untag(_key, value) {
  if (typeof value !== 'string') return value;
  const [type, text] = [value[0], value.slice(1)];
  if (type === 's') return text;
  return type === 'f' || Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text);
}

/**
 * What the reference implementation reads from each text, with no environment and with every include empty.
 * Starting Java takes a second or two, so pass all texts at once. Its keys come in no particular order.
 */
export function readWithReference(texts: string[]): ReferenceResult[] {
  const input = texts.map((text) => `${Buffer.from(text).toString('base64')}\n`).join('');
  const output = execFileSync('java', ['-cp', jar, program], { input, encoding: 'utf8', maxBuffer: 2 ** 29 });
  const lines = output.split('\n').slice(0, -1);
  if (lines.length !== texts.length) throw new Error(`Sent ${texts.length} texts, but got ${lines.length} answers`);
  return lines.map((line) => JSON.parse(line, untag));
}
