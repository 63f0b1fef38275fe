/** What substitutions and includes mean for an edit. */
import { EmendError } from '../../document/basics/errors.js';
import type { Path } from '../../document/basics/types.js';
import { entriesOf, equal, isList, isRaw, kindOf, valueAt } from '../../document/basics/values.js';
import { dataOf } from '../../document/editor/accept.js';
import { Carried } from '../../document/edits/carried.js';
import { type Edit, targetOf } from '../../document/edits/edit.js';
import type { Context, Links } from '../../document/edits/syntax.js';
import { addChild } from '../../document/edits/write.js';
import { describePath, startsWith } from '../../document/paths/path.js';
import type { Place } from '../../document/tree/place.js';
import { printEntry, valueText } from '../../document/tree/print.js';
import { newItem } from '../../document/tree/spans.js';
import { Inherited, isSpelledOut } from './inherited.js';
import type { HoconOptions } from './options.js';
import { References, areRelated, isKeyPath } from './references.js';
import { Unresolved } from './unresolved.js';

/** Whether a new value brings source text, which may mean something else here than it did alone. */
const holdsText = (value: unknown): boolean =>
  isRaw(value) ||
  value instanceof Carried ||
  value instanceof Unresolved ||
  entriesOf(value).some(([, child]) => holdsText(child));

export class HoconLinks implements Links {
  /** The data before the latest edit. */
  data: unknown;

  constructor(
    private readonly options: HoconOptions,
    /** Whether the file has any substitution. */
    public substitutes: boolean,
  ) {}

  around(edit: Edit, root: Place, data: unknown, context: Context, perform: () => void): boolean {
    this.data = data;

    const { path } = edit;
    const before = { path, target: targetOf(edit), data, text: this.substitutes ? printEntry(root.entry) : '' };
    const references = new References(root, before, this.options, context.report);
    const inherited = new Inherited(root, data, (at) => references.writable(at), context);
    if (appendsToUnspelled(edit, root, data, inherited, context)) return (context.report.isWide = true);

    const isWrite = 'value' in edit;
    inherited.own(path, isWrite);
    if (!isWrite && !root.at(path)) throw this.inIncludedFile(path);
    const reachesOthers = edit.op !== 'comment' && (references.remember() || !!this.options.include);
    if (edit.op === 'move') {
      if (this.substitutes) references.readyForMove(edit.to);
      if (!startsWith(edit.to, path)) inherited.own(edit.to, true);
    }
    perform();
    if (reachesOthers) this.holdAgainstIncludes(edit, root, references.mend(), context);
    return reachesOthers || (this.substitutes && isWrite && holdsText(edit.value));
  }

  borrows(place: Place): boolean {
    const hasSubstitution = place.keys.some(({ entry }) =>
      (entry.props + (entry.kind === 'scalar' ? entry.value : '')).includes('${'),
    );
    // An optional item that comes or goes changes the length of its list.
    const hasOptionalItem = place.kind === 'list' && place.keys.some(({ entry }) => valueText(entry).includes('${?'));
    return hasSubstitution || hasOptionalItem || (place.parent ? this.borrows(place.parent) : !!this.options.include);
  }

  /** A file that is included further down may override a new value, or still supply one that was to go. */
  private holdAgainstIncludes(edit: Edit, root: Place, now: unknown, context: Context): void {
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

/** `list += item` adds to a list whatever that is made of. The reference implementation has no `+=` inside lists. */
function appendsToUnspelled(edit: Edit, root: Place, data: unknown, inherited: Inherited, context: Context): boolean {
  const path = edit.path.slice(0, -1);
  const list = valueAt(data, path);
  const isAppend = edit.op === 'add' && isList(list) && edit.path.at(-1) === list.length;
  if (!isAppend || !path.length || !isKeyPath(path)) return false;
  inherited.own(path, false);
  const place = root.at(path);
  if (place && isSpelledOut(place, list)) return false;
  const [parent, names] = root.nearest(path.slice(0, -1));
  addChild(parent, [...names, path.at(-1)!, newItem()], edit.value, { after: place }, context);
  return true;
}
