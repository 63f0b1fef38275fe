import type { ConfigDocument, Path } from 'emend';
import { FOLDED, FORMATTERS, RENAMED, RETIRED } from './_names.ts';

/** The path of the item `name` in a list, if it is there. */
export const itemOf = (doc: ConfigDocument, list: string, name: string): Path | undefined =>
  doc.find(`${list}[*]`).find((item) => doc.get(item) === name);

/** Gives a list of linters their new names, each once, and takes out those that are no longer linters. */
export function updateNames(doc: ConfigDocument, list: Path): void {
  const names = doc.get<string[] | null>(list) ?? [];
  const kept = new Set(names);
  // From the end, so that a removal does not shift the items still to come.
  for (const [index, name] of [...names.entries()].reverse()) {
    const successor = FOLDED.has(name) ? 'staticcheck' : RENAMED.get(name);
    if (successor && !kept.has(successor)) {
      doc.set([...list, index], successor);
      kept.add(successor);
    } else if (successor || RETIRED.includes(name) || FORMATTERS.includes(name)) {
      doc.remove([...list, index], { prune: true });
    }
  }
}

/** Moves a list to `to`, or to the end of the list that is there. */
export function join(doc: ConfigDocument, from: string, to: string): void {
  if (doc.get(from)?.length) doc.move(from, to, { ifExists: 'merge', prune: true });
  else doc.remove(from, { prune: true });
}
