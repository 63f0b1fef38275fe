/** The syntax tree of a HOCON text. Offsets index the text as it was given, byte order mark included. */

export interface Range {
  start: number;
  /** One past the last character. */
  end: number;
}

/** One key of a path. Its range covers its quotes, and any spaces between it and a dot: those are part of the name. */
export interface Segment extends Range {
  name: string;
}

export interface Separator extends Range {
  text: '=' | ':' | '+=';
}

/** From the first key to the end of the value, without the comma. */
export interface FieldNode extends Range {
  kind: 'field';
  key: Segment[];
  /** Absent in `key { ... }`, where the value is one object and never a concatenation. */
  separator: Separator | undefined;
  value: ValueNode;
}

export interface IncludeNode extends Range {
  kind: 'include';
  name: string;
  /** The word around the name, as in `file("a.conf")`. */
  locator: 'file' | 'url' | 'classpath' | undefined;
  required: boolean;
}

export type MemberNode = FieldNode | IncludeNode;

export interface ObjectNode extends Range {
  kind: 'object';
  /** False only for a root, which then spans the whole text after any byte order mark. */
  braces: boolean;
  members: MemberNode[];
  /** The offsets of the commas between and after the members. */
  commas: number[];
}

export interface ArrayNode extends Range {
  kind: 'array';
  items: ValueNode[];
  /** The offsets of the commas between and after the items. */
  commas: number[];
}

export type Primitive = string | number | bigint | boolean | null;

/** Unquoted words with only spaces between them, such as `30 seconds`, are one scalar. */
export interface ScalarNode extends Range {
  kind: 'scalar';
  quotes: '' | '"' | '"""';
  value: Primitive;
}

export interface SubstitutionNode extends Range {
  kind: 'substitution';
  optional: boolean;
  path: Segment[];
}

export type PartNode = ObjectNode | ArrayNode | ScalarNode | SubstitutionNode;

/** Two or more parts with nothing but spaces between them. */
export interface ConcatenationNode extends Range {
  kind: 'concatenation';
  parts: PartNode[];
}

export type ValueNode = PartNode | ConcatenationNode;

export interface SyntaxTree<Root extends ValueNode = ObjectNode | ArrayNode> {
  root: Root;
  /** In order, each from its marker to just before its line end (`\n` or `\r\n`). */
  comments: Range[];
}
