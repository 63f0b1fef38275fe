/** What a HOCON text means, between its syntax tree and its data. Children stay unevaluated until they are needed. */

import type { Primitive } from './nodes.js';
import type { Origin } from './source.js';

export interface Scalar {
  kind: 'scalar';
  value: Primitive;
  /** What it adds to a string: a number keeps its spelling. */
  text: string;
}

export interface List {
  kind: 'list';
  items: Definition[];
}

export interface Table {
  kind: 'table';
  entries: Map<string, Definition>;
  /** It replaced something that was no object, so it merges with nothing earlier, wherever it is substituted. */
  sealed: boolean;
}

/** A value that depends on paths which are defined nowhere. */
export interface Unknown {
  kind: 'unknown';
  text: string;
  missing: string[];
}

export type Value = Scalar | List | Table | Unknown;

/** Holds the result of an evaluation. An optional substitution that finds nothing gives `undefined`. */
export interface Memo {
  value: Value | undefined;
}

export interface Reference {
  kind: 'reference';
  path: string[];
  optional: boolean;
  /** Where to look, in order. */
  nodes: ScopeNode[];
}

export interface ScopeNode {
  root: Definition;
  keys: string[];
}

export interface Part extends Origin {
  content: Scalar | List | Table | Reference;
  /** The whitespace between this part and the one before. */
  space: string;
  /** A string written without quotes. */
  bare: boolean;
}

/** A substitution, or a concatenation that has one. */
export interface Formula extends Origin {
  kind: 'formula';
  text: string;
  parts: Part[];
  memo: Memo | undefined;
  /** Set while it is being evaluated. */
  visit: Visit | undefined;
}

export interface Visit {
  formula: Formula;
  /** How many of the formulas being evaluated, up to this one, have an earlier definition to look back at. */
  exits: number;
}

/** One definition of a key or item, on top of those that it overrides or merges with. */
export interface Definition {
  content: Scalar | List | Table | Formula;
  earlier: Definition | undefined;
  memo: Memo | undefined;
}

export function define(content: Definition['content'], earlier?: Definition): Definition {
  const hidesEarlier = content.kind === 'scalar' || content.kind === 'list';
  return { content, earlier: hidesEarlier ? undefined : earlier, memo: undefined };
}

export const emptyTable = (): Table => ({ kind: 'table', entries: new Map(), sealed: false });

export const stringScalar = (text: string): Scalar => ({ kind: 'scalar', value: text, text });

/** A path as it would be written in a substitution. */
export const pathText = (path: string[]): string =>
  path.map((key) => (/^[\p{L}\p{N}_-]+$/u.test(key) ? key : JSON.stringify(key))).join('.');
