/** What is wrong with a file's data. */
import type { $ZodIssue } from 'zod/v4/core';
import type { ConfigDocument, Path } from '../document/basics/types.js';
import { childOf, kindOf, valueAt } from '../document/basics/values.js';
import { samePath, startsWith } from '../document/paths/path.js';
import { attempt, entriesAlong, inputOf, resolve, visible } from './decode.js';
import { locateNearest } from './locate.js';
import type { Slot } from './slot.js';
import type { Problem } from './types.js';
import { withValue } from './with-value.js';

/** A problem that has no position yet. */
export interface Fault extends Pick<Problem, 'kind' | 'path' | 'message'> {
  /** The slots on the way to it. */
  slots: Slot[];
}

const UNKNOWN = 'Unknown setting';
export const MISSING = 'This setting is missing';

export const sameFault = (a: Fault, b: Fault): boolean => samePath(a.path, b.path) && a.message === b.message;

/** With `all`, unknown keys count in every object, not only in strict ones. */
export function faultsOf(root: Slot, data: unknown, unknownKeys: 'strict' | 'all' = 'strict'): Fault[] {
  const faults = new Map<string, Fault>();
  const note = (fault: Fault) => faults.set(JSON.stringify([fault.path, fault.message]), fault);
  for (const issue of issuesOf(root, data)) {
    const steps = entriesAlong(root, data, issue.path);
    const path = steps.map(({ key }) => key);
    const slots = steps.flatMap(({ slot }) => slot ?? []);
    const { code, message } = issue;
    if (code === 'unrecognized_keys') {
      for (const key of issue.keys!) note({ kind: 'unknown', path: [...path, key], message: UNKNOWN, slots });
    } else if (valueAt(data, path) !== undefined) note({ kind: 'invalid', path, message, slots });
    else {
      // A rule of the schema's own, or a message of its own, says more than ours.
      const isStock = code !== 'custom' && /^Invalid (?:input|option)/.test(message);
      note({ kind: 'missing', path, message: isStock ? MISSING : message, slots });
    }
  }
  for (const { slot, path, value } of collections(root, data)) {
    if (unknownKeys !== 'all' && !slot.isStrict) continue;
    for (const key of slot.unknownKeysOf(value))
      note({ kind: 'unknown', path: [...path, key], message: UNKNOWN, slots: [] });
  }
  return [...faults.values()];
}

type Issue = Pick<$ZodIssue, 'path' | 'message'> & { code?: string; keys?: string[] };

/** A codec that throws ends Zod's whole run. Its value is then taken out, so that the other issues show. */
function issuesOf(root: Slot, data: unknown): Issue[] {
  const thrown: (Issue & { path: Path })[] = [];
  let input = inputOf(root, data);
  for (;;) {
    const result = attempt(root, input);
    const issues = result.ok ? [] : result.issues;
    if (!result.threw)
      return [...thrown, ...issues.filter(({ path }) => !thrown.some((one) => startsWith(path as Path, one.path)))];
    const path = pathThatThrows(root, data, input);
    if (thrown.some((one) => samePath(one.path, path))) return thrown;
    thrown.push({ path: [...path], message: issues[0]!.message });
    input = withValue(input, path, Symbol('refused'));
  }
}

function pathThatThrows(slot: Slot, data: unknown, input: unknown): Path {
  const child = resolve(slot, data)
    .childrenOf(data)
    .find(({ slot, name }) => attempt(slot, childOf(input, name)).threw);
  return child ? [child.name, ...pathThatThrows(child.slot, childOf(data, child.key), childOf(input, child.name))] : [];
}

/** Each map and list of the data whose schema is known, from the outside in. */
function* collections(
  declared: Slot,
  stored: unknown,
  path: Path = [],
): Generator<{ slot: Slot; path: Path; value: unknown }> {
  const value = stored === undefined ? undefined : visible(declared, stored);
  const slot = resolve(declared, value);
  if (slot.kind === 'scalar' || slot.kind !== kindOf(value)) return;
  yield { slot, path, value };
  for (const child of slot.childrenOf(value))
    yield* collections(child.slot, childOf(value, child.key), [...path, child.key]);
}

export function problemsIn(doc: ConfigDocument, faults: readonly Fault[]): Problem[] {
  return faults
    .map(({ kind, path, message }) => ({ kind, path, message, ...locateNearest(doc, path) }))
    .sort((a, b) => a.line - b.line || a.column - b.column);
}
