import { keepingColumns } from '../habits/alignment.js';
import type { Place } from '../tree/place.js';

export function rename(place: Place, name: string): void {
  for (const key of place.keys) {
    const { parent } = key.entry;
    const original = (key.original ??= { name: key.name, lead: key.lead, text: key.text });
    keepingColumns(key.entry, () => {
      key.name = name;
      key.text = name === original.name ? original.text : parent.syntax.spellKey(name, parent, original);
    });
  }
  place.renameTo(name);
}
