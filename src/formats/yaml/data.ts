/** Nodes as plain data, with aliases and merge keys resolved. Each alias gets a copy of its own. */
import { type EmendError, type ErrorCode, errorAt } from '../../document/basics/errors.js';
import { limitExceeded, limitReason, limitsOf } from '../../document/basics/limits.js';
import { type DataMap, childOf, copy, isDeeperThan, isList, isMap, put } from '../../document/basics/values.js';
import { DIALECT_HINT, type YamlDialect, type YamlOptions, dialectOf } from './dialect.js';
import type { Node } from './nodes.js';
import { plainValue, taggedValue } from './scalars.js';
import { revealText } from './template/mask.js';

export interface Anchored {
  node: Node;
  /** Missing while the node is still being read. */
  data?: unknown;
  /** How many values it holds, with a long text counting as several. */
  size: number;
}

const CHARACTERS_PER_VALUE = 64;

export const MERGE_KEY = '<<';

const isMergeKey = (key: Node): boolean => key.text === MERGE_KEY && key.style === 'plain' && key.type === 'scalar';

/** A key is known by its text, so `3.10` is not `3.1`. A map or list that is a key is spelled on one line. */
export function keyName(key: Node, anchors?: ReadonlyMap<string, Anchored>): string {
  if (key.type === 'scalar') return key.text;
  if (key.type === 'alias') return anchors?.has(key.text) ? keyName(anchors.get(key.text)!.node) : `*${key.text}`;
  const names = key.children.map((child) => keyName(child));
  if (key.type === 'list') return `[${names.join(', ')}]`;
  const pairs = names.flatMap((name, index) =>
    index % 2 ? [] : [names[index + 1] ? `${name}: ${names[index + 1]}` : name],
  );
  return `{${pairs.join(', ')}}`;
}

export class DataReader {
  /** Those of the document that was read last. */
  anchors = new Map<string, Anchored>();
  /** Whether there was any anchor or merge key. */
  hasLinks = false;
  private readonly dialect: YamlDialect;
  private size = 0;
  private expansion = 0;
  private depth = 0;
  private deepest = 0;

  constructor(
    private readonly text: string,
    private readonly options: YamlOptions,
    /** For a part of a document: the data of an anchor that is outside it. */
    private readonly outer?: (name: string) => unknown,
  ) {
    this.dialect = dialectOf(options);
  }

  /** A file with no document is an empty config. */
  readAll(roots: readonly Node[]): unknown[] {
    return roots.length ? roots.map((root) => this.read(root)) : [{}];
  }

  read(root: Node): unknown {
    this.anchors = new Map();
    const data = this.value(root);
    const { maxDepth } = limitsOf(this.options);
    // Only an alias can make data deeper than their text.
    if (this.deepest > maxDepth || ((this.hasLinks || this.outer) && isDeeperThan(data, maxDepth)))
      throw limitExceeded('maxDepth', this.options);
    return data;
  }

  private value(node: Node): unknown {
    if (!node.anchor) return this.content(node);
    this.hasLinks = true;
    const anchored: Anchored = { node, size: this.size };
    this.anchors.set(node.anchor, anchored);
    anchored.data = this.content(node);
    anchored.size = this.size - anchored.size;
    return anchored.data;
  }

  private content(node: Node): unknown {
    this.size += weightOf(node);
    if (node.type === 'map' || node.type === 'list') {
      this.deepest = Math.max(this.deepest, ++this.depth);
      const data = node.type === 'map' ? this.map(node) : node.children.map((item) => this.value(item));
      this.depth--;
      return data;
    }
    if (node.type === 'alias') return this.alias(node);
    if (this.options.template && node.text !== revealText(node.text)) return revealText(node.text);
    if (node.tag) return taggedValue(node.text, node.tag, this.dialect);
    return node.style === 'plain' ? plainValue(node.text, this.dialect) : node.text;
  }

  private alias(node: Node): unknown {
    const anchored = this.anchors.get(node.text);
    if (!anchored && this.outer) return copy(this.outer(node.text));
    if (!anchored)
      throw this.error('PARSE_ERROR', `Invalid YAML: no anchor &${node.text} comes before this alias`, node);
    if (anchored.data === undefined)
      throw this.error('LIMIT_EXCEEDED', `The alias *${node.text} is inside its own anchor, and would never end`, node);
    this.size += anchored.size;
    this.expansion += anchored.size;
    if (this.expansion > limitsOf(this.options).maxExpansion)
      throw this.error('LIMIT_EXCEEDED', limitReason('maxExpansion', this.options), node);
    return copy(anchored.data);
  }

  private map({ children, start }: Node): DataMap {
    const map: DataMap = {};
    let inherited: Set<string> | undefined;
    for (let index = 0; index < children.length; index += 2) {
      const key = children[index]!;
      if (key.anchor || key.type !== 'scalar') this.value(key);
      else this.size += weightOf(key) - 1;
      const name = this.options.template ? revealText(keyName(key, this.anchors)) : keyName(key, this.anchors);
      const value = this.value(children[index + 1]!);
      const sources = isMergeKey(key) ? (isList(value) ? value : [value]) : undefined;
      if (sources?.every(isMap)) {
        this.hasLinks = true;
        // To PyYAML, a later merge key wins.
        const earlier = this.dialect === '1.1' && inherited ? [...inherited] : [];
        for (const old of earlier) if (sources.some((source) => Object.hasOwn(source, old))) delete map[old];
        inherit(map, sources, (inherited ??= new Set()));
      } else if (this.options.template) {
        put(map, name, inherited?.delete(name) ? value : joinBranches(childOf(map, name), value));
      } else if (
        Object.hasOwn(map, name) &&
        !inherited?.delete(name) &&
        key.type !== 'alias' &&
        this.dialect !== '1.1'
      ) {
        throw this.error(
          'PARSE_ERROR',
          `Invalid YAML: the key ${JSON.stringify(name)} is there twice${DIALECT_HINT}`,
          key.start < 0 ? { start } : key,
        );
      } else put(map, name, value);
    }
    return map;
  }

  private error(code: ErrorCode, reason: string, { start }: Pick<Node, 'start'>): EmendError {
    return errorAt(code, reason, this.text, start, this.options.file);
  }
}

/** The value of a key that two branches of a template give. */
function joinBranches(earlier: unknown, later: unknown): unknown {
  if (isList(earlier) && isList(later)) return earlier.concat(later);
  if (!isMap(earlier) || !isMap(later)) return later;
  for (const [name, value] of Object.entries(later)) put(earlier, name, joinBranches(childOf(earlier, name), value));
  return earlier;
}

const weightOf = ({ text }: Node): number => 1 + Math.floor(text.length / CHARACTERS_PER_VALUE);

/** A map's own keys win over merged ones, and an earlier source over a later. */
function inherit(map: DataMap, sources: readonly DataMap[], inherited: Set<string>): void {
  for (const [name, value] of sources.flatMap((source) => Object.entries(source))) {
    if (Object.hasOwn(map, name)) continue;
    put(map, name, value);
    inherited.add(name);
  }
}
