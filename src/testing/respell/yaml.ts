/** YAML as the `yaml` library reprints it, which keeps anchors, tags and comments. */
import type { Document, ToStringOptions } from 'yaml';
import type { ConfigDocument } from '../../document/basics/types.js';

type Library = typeof import('yaml');

async function reprinted(
  doc: ConfigDocument,
  options: ToStringOptions,
  change?: (parsed: Document, yaml: Library) => void,
): Promise<string> {
  const yaml = await import('yaml');
  // To the failsafe schema every scalar is text, so `1.0` and `0o644` are printed as they were.
  const documents = yaml.parseAllDocuments(doc.toString(), { schema: 'failsafe', uniqueKeys: false });
  for (const parsed of documents) change?.(parsed, yaml);
  return documents.map((parsed) => parsed.toString(options)).join('');
}

export const yamlAsFlow = (doc: ConfigDocument): Promise<string> =>
  reprinted(doc, { collectionStyle: 'flow' }, (parsed, { visit }) =>
    visit(parsed, {
      Scalar(_, scalar) {
        if (scalar.type === 'PLAIN' && scalar.value === '' && !scalar.tag) scalar.value = 'null';
      },
    }),
  );

/** Another width, and dashes flush with their key if they were indented, or the reverse. */
export function yamlReindented(doc: ConfigDocument): Promise<string> {
  const text = doc.toString();
  const width = /^( +)[^\s#]/m.exec(text)?.[1]?.length;
  const hasFlushDashes = /^( *)\S.*:\r?\n\1- /m.test(text);
  return reprinted(doc, { indent: width === 4 ? 2 : 4, indentSeq: hasFlushDashes, lineWidth: 0 });
}
