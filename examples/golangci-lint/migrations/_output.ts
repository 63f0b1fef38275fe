import type { ConfigDocument } from 'emend';

/** The formats that became another's option. */
const MERGED = new Map<string, [name: string, options: object]>([
  ['colored-line-number', ['text', {}]],
  ['line-number', ['text', { colors: false }]],
  ['colored-tab', ['tab', {}]],
  ['tab', ['tab', { colors: false }]],
  ['junit-xml-extended', ['junit-xml', { extended: true }]],
  ['github-actions', ['text', {}]],
]);

export function upgradeOutput(doc: ConfigDocument): void {
  doc.remove('output.sort-results', { prune: true });
  const formats = doc.get('output.formats');
  if (!Array.isArray(formats)) return;

  // The items wait next door while their list turns into a map. Moved, not rebuilt, they keep their comments.
  doc.move('output.formats[*]', 'output.waiting[-1]');
  doc.set('output.formats', {});
  for (const { format } of formats) {
    const [name, options] = MERGED.get(format) ?? [format, {}];
    const target = ['output', 'formats', name];
    doc.move('output.waiting[0]', target, { ifExists: 'keep', prune: true });
    doc.setDefault([...target, 'path'], 'stdout');
    doc.remove([...target, 'format']);
    doc.merge(target, options);
  }
}
