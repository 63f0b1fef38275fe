/** A parser that shares nothing with the engine reads the output as Emend does, if it read the input so. */
import { messageOf } from '../../document/basics/errors.js';
import { withoutBom } from '../../document/basics/frame.js';
import { equal, fingerprint, kindOf, mapChildren, valueAt } from '../../document/basics/values.js';
import { differences } from '../../document/editor/verify.js';
import { describePath } from '../../document/paths/path.js';
import type { FileFormat } from '../../formats/index.js';
import { type ConfigText, openText } from '../../migrate/text/texts.js';
import type { Trial } from '../trial.js';
import type { GoldenFailure } from '../types.js';

interface Parser {
  name: string;
  /** The data of each document. */
  read(text: string, format: FileFormat): Promise<unknown[]>;
}

const PARSERS: Partial<Record<FileFormat['name'], Parser>> = {
  toml: {
    name: 'toml-patch',
    read: async (text) => [(await import('@decimalturn/toml-patch')).parse(text) as unknown],
  },
  yaml: {
    name: 'the library yaml',
    async read(text, { dialect }) {
      const { parseAllDocuments } = await import('yaml');
      const version = dialect === '1.1' ? '1.1' : '1.2';
      const documents = parseAllDocuments(text, { version, merge: true, intAsBigInt: true, logLevel: 'error' });
      return Array.from(documents, (document): unknown => {
        if (document.errors[0]) throw document.errors[0];
        return document.toJS({ maxAliasCount: -1 });
      });
    },
  },
};

/** Evens out what parsers may hand over differently: the class of an integer or a date, and line ends within a text. */
function comparable(value: unknown): unknown {
  if (value instanceof Date) return new Date(value.getTime());
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  if (typeof value === 'string') return value.replaceAll('\r\n', '\n');
  return kindOf(value) === 'scalar' ? value : mapChildren(value, comparable);
}

const shown = (value: unknown): string => (value === undefined ? 'nothing' : fingerprint(value));

/** How the other parser reads a text differently, if it does. */
async function disagreement(source: ConfigText): Promise<string | undefined> {
  const { text, format } = source;
  const parser = PARSERS[format.name];
  if (!parser || text === undefined || format.template) return undefined;
  const { documents } = await openText({ ...source, format: { ...format, dottedKeys: false } });
  // A text with nothing but comments has no document to one parser, and an empty one to the other.
  const filled = (all: unknown[]): unknown[] => all.map((data) => comparable(data ?? {}));
  const ours = filled(documents.map((doc) => doc.toJS<unknown>()));
  let theirs: unknown[];
  try {
    const read = await parser.read(withoutBom(text), format);
    theirs = filled(read.length ? read : [{}]);
  } catch (error) {
    return `${parser.name} cannot read the output: ${messageOf(error)}`;
  }
  if (equal(ours, theirs)) return undefined;
  const [path = []] = differences(ours, theirs);
  const [other, own] = [theirs, ours].map((data) => shown(valueAt(data, path)));
  return `At ${describePath(path.slice(1))} of the output, ${parser.name} reads ${other}, and Emend ${own}`;
}

export async function checkSecondOpinion({ outcome: { before, after } }: Trial): Promise<GoldenFailure[]> {
  const failures: GoldenFailure[] = [];
  for (const [key, output] of Object.entries(after)) {
    const message = await disagreement(output);
    if (!message || (await disagreement(before[key]!))) continue;
    failures.push({ check: 'second-opinion', message: Object.keys(after).length > 1 ? `${key}: ${message}` : message });
  }
  return failures;
}
