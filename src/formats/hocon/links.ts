/** What substitutions and includes mean for an edit. */
import { EmendError } from '../../document/basics/errors.js';
import type { Path } from '../../document/basics/types.js';
import { entriesOf, equal, isRaw, kindOf, valueAt } from '../../document/basics/values.js';
import { dataOf } from '../../document/editor/accept.js';
import { type Edit, targetOf } from '../../document/edits/edit.js';
import { Fragment, type ReferencedText, type TransferMode } from '../../document/edits/fragment.js';
import type { AliasUpdate, Context, Links } from '../../document/edits/syntax.js';
import { addChild } from '../../document/edits/write.js';
import { describePath } from '../../document/paths/path.js';
import { destinationOf } from '../../document/paths/relocation.js';
import type { Entry } from '../../document/tree/nodes.js';
import type { PathNode } from '../../document/tree/path-node.js';
import { keyText, valueText } from '../../document/tree/print.js';
import { Inherited } from './inherited.js';
import { isJoined } from './joined.js';
import type { HoconOptions } from './options.js';
import { originOf, referencedText } from './referenced-text.js';
import { References, isKeyPath } from './references.js';

import { Unresolved } from './unresolved.js';
import { Users, areRelated } from './users.js';

/** Whether a new value brings source text, which may mean something else here than it did alone. */
const holdsText = (value: unknown): boolean =>
  isRaw(value) ||
  value instanceof Fragment ||
  value instanceof Unresolved ||
  entriesOf(value).some(([, child]) => holdsText(child));

const isFlat = (entry: Entry): boolean =>
  entry.kind === 'scalar' && !entry.parent.bracketed && !(keyText(entry) + entry.value).includes('"');

export class HoconLinks implements Links {
  private documents: () => readonly unknown[] = () => [];
  private readonly users = new WeakMap<PathNode, Users>();

  constructor(
    private readonly options: HoconOptions,
    /** Whether the file has any substitution. */
    public substitutes: boolean,
  ) {}

  /** The file's data; during an edit, as they were before it. */
  get data(): unknown {
    return this.documents()[0];
  }

  watch(documents: () => readonly unknown[]): void {
    this.documents = documents;
  }

  around(edit: Edit, root: PathNode, data: unknown, context: Context, perform: () => void): boolean | AliasUpdate[] {
    const result = this.keepingLinks(edit, root, data, context, perform);
    const path = targetOf(edit) ?? edit.path;
    if (this.options.mayBeFlat && edit.op !== 'comment' && root.at(path)?.keys.some(({ entry }) => !isFlat(entry))) {
      const effect = 'does not take the quotes or brackets as meant; say which it is, with --format hocon or ini-flat';
      context.report.warnings.push({
        code: 'READ_DIFFERENTLY',
        path,
        reader: 'a program whose .conf is not HOCON',
        effect,
      });
    }
    return result;
  }

  private keepingLinks(
    edit: Edit,
    root: PathNode,
    data: unknown,
    context: Context,
    perform: () => void,
  ): boolean | AliasUpdate[] {
    const { path } = edit;
    const target = targetOf(edit);
    const users = (): Users => this.users.get(root) ?? this.users.set(root, new Users(root)).get(root)!;
    const references = new References(root, users, { path, target, data }, this.options, context.report);
    const inherited = new Inherited(root, data, references, context);
    inherited.ownPath(edit);
    const isWrite = 'value' in edit;
    if (!isWrite && !root.at(path)) throw this.inIncludedFile(path);
    if (edit.op === 'comment') return (perform(), false);

    if (this.substitutes) references.remember(edit.op === 'move');
    inherited.ownTarget(edit);
    if (this.substitutes) references.noteEnvironment();
    const appends = inherited.appendsBySign(edit);
    if (appends) references.changing(path.slice(0, -1), appends);
    else perform();
    if (!this.substitutes && !this.options.include) return false;

    if (isWrite) references.rehome(edit.value, path);
    const written = isWrite
      ? appends
        ? path.slice(0, -1)
        : path
      : target && destinationOf({ from: path, to: target });
    const newUsers = written ? users().note(written) : [];
    const { reached, now } = references.mend(isWrite && holdsText(edit.value) ? newUsers : []);
    // An optional substitution that gains or loses its value changes which definitions count.
    for (const user of reached) root.at(user)?.reset();
    if (!this.options.include) return reached.length > 0 && reached.map((at) => ({ path: at, data: valueAt(now, at) }));
    this.holdAgainstIncludes(edit, root, now, context);
    return true;
  }

  originOf(root: PathNode, path: Path): PathNode | undefined {
    return this.substitutes ? originOf(root, path, this.data) : undefined;
  }

  referencedText(root: PathNode, path: Path, _data: unknown, mode: TransferMode): ReferencedText | undefined {
    return this.substitutes && mode !== 'foreign' ? referencedText(root, path, this.data) : undefined;
  }

  isReference(node: PathNode): boolean {
    const hasSubstitution =
      node.keys.some(isJoined) || node.keys.some(({ entry }) => entry.value.includes('${') && entry.kind === 'scalar');
    // An optional item that comes or goes changes the length of its list.
    const hasOptionalItem = node.kind === 'list' && node.keys.some(({ entry }) => valueText(entry).includes('${?'));
    return hasSubstitution || hasOptionalItem || (node.parent ? this.isReference(node.parent) : !!this.options.include);
  }

  /** A file that is included further down may override a new value, or still supply one that was to go. */
  private holdAgainstIncludes(edit: Edit, root: PathNode, now: unknown, context: Context): void {
    const { path } = edit;
    if (!this.options.include || !isKeyPath(path)) return;
    if ('value' in edit) {
      const isPlainScalar = kindOf(edit.value) === 'scalar' && !holdsText(edit.value);
      if (isPlainScalar && !equal(valueAt(now, path), dataOf(edit.value, context)))
        addChild(root, path, edit.value, {}, context);
      return;
    }
    const target = targetOf(edit);
    if (valueAt(now, path) !== undefined && !(target && areRelated(path, target))) throw this.inIncludedFile(path);
  }

  private inIncludedFile(path: Path): EmendError {
    const reason = `${describePath(path)} is set in an included file; edit that one`;
    return new EmendError('UNSUPPORTED_VALUE', reason, { file: this.options.file, path });
  }
}
