import type { Definition, Reference, ScopeNode } from './model.js';
import type { Source } from './source.js';

/** Where a value stands, which decides where its substitutions look. */
export interface Scope {
  source: Source;
  /** The files that are being read, outermost first. */
  files: (string | undefined)[];
  /** Where a substitution's path starts: where this file is included, or else at the root. */
  homes: [ScopeNode] | [ScopeNode, ScopeNode];
  /** Where `path` starts: at `homes`, or at the nearest list item, which no substitution can name. */
  owners: [ScopeNode] | [ScopeNode, ScopeNode];
  path: string[];
  /** Whether an object around this value merges with others, which may hold earlier definitions of the same key. */
  merges: boolean;
  /** The field whose formula this value is written in, as `b` is in `a = ${x} { b = ... }`. */
  formula: (Field & { lookedBack: boolean }) | undefined;
}

interface Field {
  node: ScopeNode;
  earlier: Definition | undefined;
}

export function rootScope(root: Definition, source: Source): Scope {
  const homes: Scope['homes'] = [{ root, keys: [] }];
  return { source, files: [source.file], homes, owners: homes, path: [], merges: false, formula: undefined };
}

export function itemScope(scope: Scope, item: Definition): Scope {
  return { ...scope, owners: [{ root: item, keys: [] }], path: [] };
}

export function includedScope(scope: Scope, source: Source): Scope {
  const homes: Scope['homes'] = [nodeOf(scope), scope.homes[1] ?? scope.homes[0]];
  return { ...scope, source, files: [...scope.files, source.file], homes, owners: homes, path: [] };
}

export function withinFormula(scope: Scope, earlier: Definition | undefined): Scope {
  return scope.formula ? scope : { ...scope, formula: { node: nodeOf(scope), earlier, lookedBack: false } };
}

/** A substitution for `path`, from each of `starts`, in a value that overrides `earlier`. */
export function referenceIn(
  scope: Scope,
  earlier: Definition | undefined,
  starts: ScopeNode[],
  path: string[],
  optional: boolean,
): Reference {
  const { formula, merges } = scope;
  const own = { node: nodeOf(scope), earlier };
  const nodes = starts.flatMap((start) => {
    const node = extend(start, path);
    if (formula && contains(formula.node, node)) {
      formula.lookedBack = true;
      // Where finding nothing would be an error, the field's final value is of more use.
      return [...lookBack(formula, node), ...(optional ? [] : [node])];
    }
    if (contains(own.node, node)) return [...lookBack(own, node), ...(merges ? [node] : [])];
    // An object around the substitution is a cycle, which to an optional one counts as absent.
    return optional && contains(node, own.node) ? [] : [node];
  });
  return { kind: 'reference', path, optional, nodes };
}

/** A field that refers to itself, or into itself, means its earlier value. */
function lookBack({ node, earlier }: Field, target: ScopeNode): ScopeNode[] {
  return earlier ? [{ root: earlier, keys: target.keys.slice(node.keys.length) }] : [];
}

const extend = ({ root, keys }: ScopeNode, path: string[]): ScopeNode => ({ root, keys: [...keys, ...path] });

const nodeOf = ({ owners, path }: Scope): ScopeNode => extend(owners[0], path);

const contains = (outer: ScopeNode, inner: ScopeNode): boolean =>
  outer.root === inner.root && outer.keys.every((key, index) => key === inner.keys[index]);
