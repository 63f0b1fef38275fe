/** Anchors, aliases and merge keys, as the editor asks about them. */
import type { Path } from '../../document/basics/types.js';
import { entriesOf } from '../../document/basics/values.js';
import { Carried, type Lent, type Passage } from '../../document/edits/carried.js';
import type { Edit } from '../../document/edits/edit.js';
import type { Context, Echo, Links } from '../../document/edits/syntax.js';
import type { Place } from '../../document/tree/place.js';
import { printEntry } from '../../document/tree/print.js';
import { MERGE_KEY } from './data.js';
import { Indexes } from './link-index.js';
import { LinkedEdit } from './linked-edit.js';
import type { Parser } from './parser.js';
import { aliasOf } from './props.js';

export class YamlLinks implements Links {
  private readonly indexes: Indexes;

  constructor(parser: Parser) {
    this.indexes = new Indexes(parser);
  }

  around(edit: Edit, root: Place, data: unknown, context: Context, perform: () => void): boolean | Echo[] {
    return new LinkedEdit(root, this.indexes, data, context).make(edit, perform);
  }

  originOf(root: Place, path: Path): Place | undefined {
    const place = root.at(path);
    return place && !aliasOf(place.entry) ? place : this.indexes.of(root).originOf(path);
  }

  lentTo(root: Place, path: Path, data: unknown, passage: Passage): Lent | undefined {
    const lentAt = (own: Place | undefined, at: Path, value: unknown): Lent | undefined => {
      const place = own && !aliasOf(own.entry) ? own : this.originOf(root, at);
      if (!place) return undefined;
      const parts = new Map<string | number, Lent>();
      const mayBorrow = place.kind !== 'scalar' && /\*|<</.test(printEntry(place.entry));
      for (const [key, child] of mayBorrow ? entriesOf(value) : []) {
        const lent = lentAt(place.child(key), [...at, key], child);
        if (lent) parts.set(key, lent);
      }
      const origin = place === own ? undefined : Carried.from(place, value, passage).bare().place;
      return origin || parts.size ? { origin, parts } : undefined;
    };
    return lentAt(root.at(path), path, data);
  }

  borrows(place: Place): boolean {
    return !!aliasOf(place.entry) || (place.kind === 'map' && !!place.child(MERGE_KEY));
  }
}
