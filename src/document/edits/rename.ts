import { keepingColumns } from '../habits/alignment.js';
import type { PathNode } from '../tree/path-node.js';
import type { KeyText } from '../tree/spans.js';
import { wholeKey } from './keys.js';
import type { Syntax } from './syntax.js';

export function rename(node: PathNode, name: string, { spelling }: Syntax): void {
  for (const key of node.keys) {
    const { entry } = key;
    const { dottedKeys } = entry.parent.file.grammar;
    const spelled = dottedKeys ? entry.keys[0]! : key;
    const current = (): KeyText => (dottedKeys ? wholeKey(entry) : { name: key.name, lead: key.lead, text: key.text });
    const original = (spelled.original ??= current());
    keepingColumns(entry, () => {
      key.name = name;
      const wanted = current().name as string;
      spelled.text = wanted === original.name ? original.text : spelling.spellKey(wanted, entry.parent, original);
      spelling.joinKeys?.(entry.keys).forEach((joined, at) => at && Object.assign(entry.keys[at]!, joined));
    });
  }
  node.renameTo(name);
}
