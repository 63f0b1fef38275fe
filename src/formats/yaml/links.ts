/** Anchors, aliases and merge keys, as the editor asks about them. */
import type { Path } from '../../document/basics/types.js';
import { entriesOf } from '../../document/basics/values.js';
import { Fragment, type ReferencedText, type TransferMode } from '../../document/edits/fragment.js';
import type { Edit } from '../../document/edits/edit.js';
import type { Context, AliasUpdate, Links } from '../../document/edits/syntax.js';
import type { PathNode } from '../../document/tree/path-node.js';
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

  around(edit: Edit, root: PathNode, data: unknown, context: Context, perform: () => void): boolean | AliasUpdate[] {
    return new LinkedEdit(root, this.indexes, data, context).make(edit, perform);
  }

  originOf(root: PathNode, path: Path): PathNode | undefined {
    const node = root.at(path);
    return node && !aliasOf(node.entry) ? node : this.indexes.of(root).originOf(path);
  }

  referencedText(root: PathNode, path: Path, data: unknown, mode: TransferMode): ReferencedText | undefined {
    const referencedAt = (own: PathNode | undefined, at: Path, value: unknown): ReferencedText | undefined => {
      const node = own && !aliasOf(own.entry) ? own : this.originOf(root, at);
      if (!node) return undefined;
      const parts = new Map<string | number, ReferencedText>();
      const mayRefer = node.kind !== 'scalar' && /\*|<</.test(printEntry(node.entry));
      for (const [key, child] of mayRefer ? entriesOf(value) : []) {
        const referenced = referencedAt(node.child(key), [...at, key], child);
        if (referenced) parts.set(key, referenced);
      }
      const origin = node === own ? undefined : Fragment.from(node, value, mode).bare().node;
      return origin || parts.size ? { origin, parts } : undefined;
    };
    return referencedAt(root.at(path), path, data);
  }

  isReference(node: PathNode): boolean {
    return !!aliasOf(node.entry) || (node.kind === 'map' && !!node.child(MERGE_KEY));
  }
}
