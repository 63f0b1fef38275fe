/** Mending a file: unknown keys first, then missing values, then invalid ones. */
import { EmendError } from '../document/basics/errors.js';
import type { ConfigDocument, Path } from '../document/basics/types.js';
import { childOf, equal, isMap, valueAt } from '../document/basics/values.js';
import { isCommentedOutAt } from '../document/blocks/commented-entries.js';
import { editorOf } from '../document/document.js';
import type { Editor } from '../document/editor/editor.js';
import { beside } from '../document/merge/follow.js';
import { asksForDefault, resolve } from './decode.js';
import { defaultData, describe, isUnlisted, ownDefault } from './defaults.js';
import { Encoder } from './encode.js';
import { type Fault, MISSING, faultsOf, problemsIn, sameFault } from './faults.js';
import { meets } from './field.js';
import type { Slot } from './slot.js';
import { spellable } from './spellable.js';
import { supersede } from './supersede.js';
import type { CorrectOptions, Correction, CorrectionReport } from './types.js';
import { withValue } from './with-value.js';

/** An entry's way back to a value that the schema accepts: its default, or with no `value`, its absence. */
interface Reset {
  path: Path;
  value: unknown;
}

export function correct(root: Slot, doc: ConfigDocument, { unknownKeys = 'keep' }: CorrectOptions): CorrectionReport {
  if (!['keep', 'commentOut', 'remove'].includes(unknownKeys))
    throw new EmendError('BAD_USAGE', "unknownKeys is 'keep', 'commentOut' or 'remove'");
  const corrector = new Corrector(root, doc);
  return editorOf(doc).file.atomically(() => {
    // A reset can decide which alternative of a union is meant, and so reveal more faults.
    do {
      if (unknownKeys !== 'keep') corrector.dropUnknown(unknownKeys);
      corrector.fill(root, []);
    } while (corrector.resetInvalid());
    return { corrections: corrector.corrections, problems: problemsIn(doc, faultsOf(root, doc.toJS())) };
  });
}

class Corrector {
  readonly corrections: Correction[] = [];
  private readonly editor: Editor;
  private readonly encoder: Encoder;
  /** A default may be invalid itself, and another one each time. */
  private readonly corrected = new Set<string>();

  constructor(
    private readonly root: Slot,
    private readonly doc: ConfigDocument,
  ) {
    this.editor = editorOf(doc);
    this.encoder = new Encoder(this.editor.file.syntax);
  }

  dropUnknown(how: 'commentOut' | 'remove'): void {
    for (const { kind, path, message } of faultsOf(this.root, this.doc.toJS(), 'all')) {
      if (kind !== 'unknown' || !this.doc.has(path)) continue;
      if (how === 'commentOut') this.commentOut(path, message);
      else {
        this.corrections.push({ action: 'removed', path, message, old: this.doc.get(path) });
        this.doc.remove(path);
      }
    }
  }

  private commentOut(path: Path, message: string): void {
    this.corrections.push({
      action: this.editor.file.mayHaveComments ? 'commentedOut' : 'removed',
      path,
      message,
      old: this.doc.get(path),
    });
    this.doc.commentOut(path, message);
  }

  /** Adds what is missing below an entry. `inherited` is what the default of a section above has there. */
  fill(declared: Slot, path: Path, inherited?: unknown): void {
    const { doc, editor, encoder } = this;
    const isEmptyRoot = !path.length && editor.data === null;
    const data = isEmptyRoot ? {} : editor.valueAt(path);
    const slot = resolve(declared, data);
    if (slot.kind === 'scalar' || (slot.kind === 'map') !== isMap(data)) return;
    const keys = slot.fields.map(({ key }) => key as string);
    slot.childrenOf(data).forEach(({ key, slot: child }, index) => {
      const at = [...path, key];
      const old = editor.snapshot(at);
      if (isUnlisted(child) || (old !== undefined && meets(child.options.skipRead, old))) return;
      // An item of the owner's list has nothing to do with the default's item of the same index.
      const inherits = typeof key === 'string' && ownDefault(encoder, child) === undefined;
      const given = inherits ? childOf(inherited ?? ownDefault(encoder, declared), key) : undefined;
      if (old !== undefined && !asksForDefault(child, old)) return this.fill(child, at, given);
      // What a section's default has is not filled in where the owner may rightly leave it out.
      const value = spellable(editor, at, defaultData(encoder, child, child.mayBeMissing ? undefined : given));
      if (value === undefined || equal(value, old) || !this.markCorrected(at)) return;
      const isCommentedOut = isCommentedOutAt(editor.file.root(editor.index), at);
      if (old === undefined) doc.setDefault(at, value, isCommentedOut ? {} : beside(editor, path, keys, index));
      else doc.set(at, value);
      if (!isCommentedOut && (old === undefined || doc.getComment(at) === undefined)) describe(doc, child, at);
      this.corrections.push({ action: 'added', path: at, message: MISSING, ...(old !== undefined && { old }), value });
    });
  }

  /** Whether this is the first time that the entry is given its default. */
  private markCorrected(path: Path): boolean {
    const key = JSON.stringify(path);
    return !this.corrected.has(key) && !!this.corrected.add(key);
  }

  /** Mends one fault, since that may mend or move others. Returns whether there was one that could be mended. */
  resetInvalid(): boolean {
    const data: unknown = this.doc.toJS();
    const faults = faultsOf(this.root, data);
    for (const fault of faults.filter(({ kind }) => kind === 'invalid')) {
      const helps = (resets: Reset[]): boolean => {
        const mended = resets.reduce((next, { path, value }) => withValue(next, path, value), data);
        const isItem = typeof resets[0]?.path.at(-1) === 'number';
        const after = faultsOf(this.root, mended);
        // The next item takes this one's index, and may have the same fault.
        return isItem ? after.length < faults.length : !after.some((other) => sameFault(other, fault));
      };
      const resets = this.possibleResets(fault, data).find((resets) => resets.length > 0 && helps(resets));
      for (const reset of resets ?? []) this.reset(reset, fault.message);
      if (resets) return true;
    }
    return false;
  }

  /** The ways to mend a fault, the mildest first. A rule about a whole section is met by resetting its fields. */
  private possibleResets({ path, slots }: Fault, data: unknown): Reset[][] {
    const chain = [this.root, ...slots];
    const at = path.slice(0, slots.length);
    const fields = isMap(valueAt(data, at)) ? resolve(chain.at(-1)!, valueAt(data, at)).fields : [];
    const each = fields.flatMap(({ key, slot }) => this.resetOf([...chain, slot], [...at, key], data));
    // An item that its list cannot do without takes the whole list along.
    const holder = typeof at.at(-1) === 'number' ? this.resetOf(chain.slice(0, -1), at.slice(0, -1), data) : [];
    return [...each.map((one) => [one]), each, this.resetOf(chain, at, data), holder];
  }

  /** `chain` holds the slots from the root to `path`. */
  private resetOf(chain: Slot[], path: Path, data: unknown): Reset[] {
    const [slot, parent, old] = [chain.at(-1)!, chain.at(-2), valueAt(data, path)];
    if (!parent || old === undefined || slot.options.skipWrite === true) return [];
    const lastList = chain.findLastIndex(({ core }, depth) => core.type === 'array' && depth < path.length);
    const inherited = chain
      .map((one, depth) => (depth > lastList ? valueAt(ownDefault(this.encoder, one), path.slice(depth)) : undefined))
      .findLast((value) => value !== undefined);
    const isDeclared =
      parent.core.type === 'tuple' || parent.alternatives.some(({ fields }) => fields.some((one) => one.slot === slot));
    if (!isDeclared && inherited === undefined) return [{ path, value: undefined }];
    const value = defaultData(this.encoder, slot, inherited);
    const canGo = slot.mayBeMissing && parent.core.type !== 'tuple';
    if (value === undefined) return canGo ? [{ path, value }] : [];
    return equal(value, old) || this.corrected.has(JSON.stringify(path)) ? [] : [{ path, value }];
  }

  private reset({ path, value }: Reset, message: string): void {
    const { doc } = this;
    if (value === undefined) {
      // The items that follow get new indexes.
      if (typeof path.at(-1) === 'number') this.corrected.clear();
      return this.commentOut(path, message);
    }
    this.markCorrected(path);
    this.corrections.push({ action: 'reset', path, message, old: doc.get(path), value });
    supersede(doc, path, value, `Reset to the default. ${message}`);
  }
}
