/** The `when`, `expr` and `key` of an operation, asked of the entries of a document. */
import type { ConfigDocument, Path } from '../../../../document/basics/types.js';
import { equal } from '../../../../document/basics/values.js';
import { editorOf } from '../../../../document/document.js';
import type { Variable } from './check.js';
import { Converter } from './config-values.js';
import { programOf } from './program.js';
import type { TypeName } from './signatures.js';
import { Table, type Value } from './values.js';

/**
 * The result for the entry at `path`, as data. `draft` is its value as an edit hands it out, which is all there is of
 * an entry that is commented out. Throws `TYPE_MISMATCH` or `LIMIT_EXCEEDED`.
 */
export type Evaluate = (path: Path, draft?: unknown) => unknown;

/** `parent`, `root` and `files` stay as they are when it is given the document, and are converted only then. */
export type Expression = (doc: ConfigDocument, files: Readonly<Record<string, ConfigDocument>>) => Evaluate;

export async function compileExpression(text: string, wanted?: TypeName): Promise<Expression> {
  const program = await programOf(text, wanted);
  const ofFiles = new Converter();
  let roots: Table | undefined;
  return (doc, files) => {
    const editor = editorOf(doc);
    const placeholders = program.functions.has('isPlaceholder') ? placeholdersIn(doc) : undefined;
    const shared = new Converter(ofFiles);
    const needsRoot = program.variables.has('root') || program.variables.has('parent');
    const root = needsRoot ? shared.toCel(dataIn(doc)) : null;
    if (program.variables.has('files'))
      roots ??= new Table(
        Object.entries(files).map(([key, { documents }]) => [key, ofFiles.toCel(dataIn(documents[0]))]),
      );
    return (path, draft) => {
      const converter = new Converter(shared);
      const isLive = (): boolean => draft === undefined || equal(editor.valueAt(path), draft);
      const variables: Record<Variable, () => Value> = {
        value: () => converter.toCel((isLive() ? editor.snapshot(path, true) : draft) ?? null, draft),
        key: () => converter.toCel(path.at(-1) ?? null),
        path: () => converter.toCel(path),
        parent: () => (path.length ? path.slice(0, -1).reduce(childOf, root) : null),
        root: () => root,
        files: () => roots!,
      };
      return converter.fromCel(
        program.run(new Map([...program.variables].map((name) => [name, variables[name]()])), placeholders),
      );
    };
  };
}

const dataIn = (doc: ConfigDocument | undefined): unknown => (doc && editorOf(doc).snapshot([], true)) ?? null;

const placeholdersIn = (doc: ConfigDocument): Set<unknown> =>
  new Set(doc.find('..*').flatMap((path) => (doc.isPlaceholder(path) ? [doc.get<unknown>(path)] : [])));

const childOf = (holder: Value, key: string | number): Value =>
  (holder instanceof Table ? holder.get(key) : Array.isArray(holder) ? holder[key as number] : null) ?? null;
