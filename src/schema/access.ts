/** Typed reading and writing, of the whole config or of one path. */
import { EmendError } from '../document/basics/errors.js';
import type { ConfigDocument, Path, PathLike } from '../document/basics/types.js';
import { childOf, isList, isMap, kindOf, valueAt } from '../document/basics/values.js';
import { editorOf } from '../document/document.js';
import { describePath, isLiteral, parsePath, startsWith } from '../document/paths/path.js';
import { invalidConfig } from '../migrate/text/standard-schema.js';
import { decode, entriesAlong, keysFor, resolve, visible } from './decode.js';
import { Encoder, memberOf } from './encode.js';
import { type Fault, faultsOf, problemsIn, sameFault } from './faults.js';
import { locateNearest } from './locate.js';
import { Refusal } from './refusal.js';
import type { Slot } from './slot.js';
import { withValue } from './with-value.js';

export function read(root: Slot, doc: ConfigDocument, path: PathLike): unknown {
  const data: unknown = doc.toJS();
  const names = namesOf(root, data, path, 'read');
  const steps = entriesAlong(root, data, names);
  const keys = steps.map(({ key }) => key);
  const faults = faultsOf(root, data).filter((fault) => startsWith(fault.path, keys) || isObstacle(fault, keys, data));
  // The outermost part that is valid gives the answer, since defaults and codecs above the path may change it.
  const slots = faults.length ? [] : [root, ...steps.map(({ slot }) => slot)];
  for (const [depth, slot] of slots.entries()) {
    const decoded = slot && decode(slot, valueAt(data, keys.slice(0, depth)));
    if (decoded?.ok) return names.slice(depth).reduce(memberOf, decoded.value);
    if (slot?.isWrappedIn('pipe')) break;
  }
  throw invalid(doc, faults.length ? faults : faultsOf(root, data));
}

/** Whether the file has a plain value where the way to `keys` needs a map or a list. */
const isObstacle = ({ path, kind }: Fault, keys: Path, data: unknown): boolean =>
  kind === 'invalid' && startsWith(keys, path) && kindOf(valueAt(data, path)) === 'scalar';

export function write(root: Slot, doc: ConfigDocument, path: PathLike, value: unknown): number {
  const data: unknown = doc.toJS();
  const names = namesOf(root, data, path, 'write');
  const encoder = new Encoder(editorOf(doc).file.syntax);

  const updateAt = (slot: Slot, old: unknown, [name, ...rest]: Path, at: Path): unknown => {
    if (name === undefined || slot.options.skipWrite === true) return encoder.update(slot, old, value, at);
    const shape = resolve(slot, visible(slot, old));
    const child = shape.child(name);
    // The rest of a value that comes from a default or a codec must be written along with it.
    const isOwnData = visible(slot, old) === old && old !== undefined && !slot.isWrappedIn('pipe');
    const decoded = isOwnData && child ? undefined : decode(slot, old);
    if (decoded?.ok) return encoder.update(slot, old, withMember(decoded.value, [name, ...rest], value), at);
    if (!child) throw new Refusal(at, 'This value must be written as a whole');
    return withValue(old, [child.key], updateAt(child.slot, childOf(old, child.key), rest, [...at, child.key]));
  };

  let next: unknown;
  try {
    next = updateAt(root, data, names, []) ?? (data === null ? null : {});
  } catch (error) {
    throw error instanceof Refusal ? invalidConfig([error], (at) => locateNearest(doc, at)) : error;
  }
  // What was wrong before, and is not this write's to mend, does not stop it.
  const [keys, earlier] = [keysFor(root, next, names), faultsOf(root, data)];
  const isOurs = ({ kind, path, slots }: Fault): boolean =>
    kind !== 'unknown' && startsWith(path, keys) && !slots.some(({ options }) => options.skipWrite === true);
  const faults = faultsOf(root, next).filter((fault) => isOurs(fault) || !earlier.some((one) => sameFault(one, fault)));
  if (faults.length) throw invalid(doc, faults);
  return doc.set([], next);
}

/** Like `withValue`, for a program's values, of which only the plain ones can be copied. */
function withMember(holder: unknown, names: Path, value: unknown): unknown {
  const onTheWay = names.map((_, depth) => valueAt(holder, names.slice(0, depth)));
  if (onTheWay.every((one) => one === undefined || one === null || isMap(one) || isList(one)))
    return withValue(holder, names, value);
  throw new EmendError('BAD_PATH', `${describePath(names)} lies within a value that must be written as a whole`);
}

/** A literal path, checked against the schema, with indexes counted from the front. `write` may add a last item. */
function namesOf(root: Slot, data: unknown, path: PathLike, use: 'read' | 'write'): Path {
  const pattern = parsePath(path);
  if (!isLiteral(pattern)) throw new EmendError('BAD_PATH', 'A typed path has no wildcards');
  const names: (string | number)[] = [];
  for (let name of pattern) {
    const holder = names.length ? entriesAlong(root, data, names).at(-1)!.slot : root;
    if (typeof name === 'number') {
      const stored = valueAt(data, keysFor(root, data, names));
      const decoded = holder && decode(holder, stored);
      const list = decoded?.ok ? decoded.value : stored;
      const length = isList(list) ? list.length : 0;
      if (name < 0) name += length;
      if (use === 'write' && (name < 0 || name > length))
        throw new EmendError('BAD_PATH', `${describePath(names)} has ${length} items`, { path: pattern });
    }
    names.push(name);
    const isOpen = !holder || holder.isWrappedIn('pipe', 'any', 'unknown', 'custom');
    if (!isOpen && !holder.alternatives.some((one) => one.child(name)))
      throw new EmendError('BAD_PATH', `The schema has no setting ${describePath(names)}`, { path: pattern });
  }
  return names;
}

const invalid = (doc: ConfigDocument, faults: Fault[]): EmendError =>
  invalidConfig(problemsIn(doc, faults), (path) => locateNearest(doc, path));
