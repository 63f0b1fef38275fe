import { type Budget, textCost } from './budget.js';
import { concatenate } from './combine.js';
import { includedSources } from './includes.js';
import {
  type Definition,
  type Formula,
  type List,
  type Part,
  type Scalar,
  type Table,
  define,
  emptyTable,
  pathText,
} from './model.js';
import type { ArrayNode, FieldNode, IncludeNode, ObjectNode, PartNode, Segment, ValueNode } from './nodes.js';
import type { HoconOptions } from './options.js';
import { parseSyntax } from './parser.js';
import { type Scope, includedScope, itemScope, referenceIn, rootScope, withinFormula } from './scope.js';
import { type Source, errorIn } from './source.js';

type Literal = Scalar | List | Table;

/** Gathers the definitions of every key from a syntax tree and from what it includes. */
export function collectDefinitions(
  node: ObjectNode | ArrayNode,
  source: Source,
  options: HoconOptions,
  budget: Budget,
): Definition {
  const root = define(emptyTable());
  root.content = new Collector(options, budget).value(node, rootScope(root, source));
  return root;
}

class Collector {
  constructor(
    private readonly options: HoconOptions,
    private readonly budget: Budget,
  ) {}

  /** `earlier` is the definition that this value overrides. */
  value(node: ValueNode, scope: Scope, earlier?: Definition): Definition['content'] {
    if (node.kind !== 'concatenation' && node.kind !== 'substitution') return this.literal(node, scope);
    const { source } = scope;
    const nodes = node.kind === 'concatenation' ? node.parts : [node];
    const isFormula = nodes.some(({ kind }) => kind === 'substitution');
    const inner = { ...(isFormula ? withinFormula(scope, earlier) : scope), merges: true };
    const parts = nodes.map((part, index) => ({
      source,
      start: part.start,
      content:
        part.kind === 'substitution'
          ? referenceIn(scope, earlier, scope.homes, namesOf(part.path), part.optional)
          : this.literal(part, inner),
      space: source.text.slice(nodes[index - 1]?.end ?? part.start, part.start),
      bare: part.kind === 'scalar' && !part.quotes && typeof part.value === 'string',
    }));
    const text = source.text.slice(node.start, node.end);
    if (isFormula) return formula(parts, text, source, node.start);
    const literals = parts.map(({ content }) => content as Literal);
    // Joining text is no expansion, but each merge of objects copies all that came before.
    const spend = (values: number) => literals[0]?.kind === 'table' && this.budget.spend(values, { ...node, source });
    return concatenate(parts, literals, text, spend) as Literal;
  }

  private literal(node: Exclude<PartNode, { kind: 'substitution' }>, scope: Scope): Literal {
    if (node.kind === 'array') return { kind: 'list', items: node.items.map((item) => this.item(item, scope)) };
    if (node.kind === 'object') return this.fill(emptyTable(), node, scope);
    const { value, start, end } = node;
    return { kind: 'scalar', value, text: typeof value === 'string' ? value : scope.source.text.slice(start, end) };
  }

  private item(node: ValueNode, scope: Scope): Definition {
    if (node.kind === 'scalar') return define(this.literal(node, scope));
    const item = define(emptyTable());
    item.content = this.value(node, itemScope(scope, item));
    return item;
  }

  private fill(table: Table, { members }: ObjectNode, scope: Scope): Table {
    for (const member of members) {
      if (member.kind === 'field') this.field(table, member, scope);
      else this.include(table, member, scope);
    }
    return table;
  }

  private field(table: Table, field: FieldNode, outer: Scope): void {
    const keys = namesOf(field.key);
    const path = [...outer.path, ...keys];
    const appends = field.separator?.text === '+=';
    const block = !appends && field.value.kind === 'object' ? field.value : undefined;
    let { merges } = outer;
    let parent = table;
    for (const key of block ? keys : keys.slice(0, -1)) {
      const opened = openTable(parent, key);
      merges ||= opened.earlier !== undefined;
      parent = opened.content as Table;
    }
    if (block) return void this.fill(parent, block, { ...outer, path, merges });

    const key = keys.at(-1) as string;
    const earlier = parent.entries.get(key);
    // A key that is defined twice within a formula builds on its own first definition.
    const scope = { ...outer, path, merges, formula: earlier ? undefined : outer.formula };
    const definition = appends
      ? this.append(field, scope, earlier)
      : define(this.value(field.value, scope, earlier), earlier);
    parent.entries.set(key, definition);
  }

  /** `a += b` is `a = ${?a} [b]`. */
  private append({ start, value }: FieldNode, scope: Scope, earlier: Definition | undefined): Definition {
    const { source, owners, path } = scope;
    const inner = withinFormula(scope, earlier);
    const item = this.item(value, inner);
    const addition = ` [${source.text.slice(value.start, value.end)}]`;
    // Unless the item looks back at the list before it, it joins that list at once: a long run of `+=` stays linear.
    const last = earlier?.content.kind === 'formula' ? earlier.content.parts.at(-1)?.content : earlier?.content;
    if (earlier && last?.kind === 'list' && !inner.formula?.lookedBack) {
      last.items.push(item);
      if (earlier.content.kind === 'formula') earlier.content.text += addition;
      return earlier;
    }
    const contents: Part['content'][] = [
      referenceIn(scope, earlier, owners, path, true),
      { kind: 'list', items: [item] },
    ];
    const parts = contents.map((content) => ({ source, start, content, space: '', bare: false }));
    return define(formula(parts, `\${?${pathText(path)}}${addition}`, source, start), earlier);
  }

  private include(table: Table, node: IncludeNode, scope: Scope): void {
    const origin = { source: scope.source, start: node.start };
    for (const source of includedSources(node, scope.source, this.options)) {
      if (scope.files.includes(source.file)) {
        const cycle = [...scope.files.slice(scope.files.indexOf(source.file)), source.file].join(' -> ');
        throw errorIn(origin, 'PARSE_ERROR', `Includes form a cycle: ${cycle}`);
      }
      this.budget.checkDepth(scope.files.length, origin);
      this.budget.spend(1 + textCost(source.text), origin);
      const { root } = parseSyntax(source.text, { ...this.options, file: source.file });
      if (root.kind === 'array') {
        throw errorIn(origin, 'PARSE_ERROR', `Cannot include ${source.file}: it holds a list, not an object`);
      }
      this.fill(table, root, includedScope(scope, source));
    }
  }
}

function formula(parts: Part[], text: string, source: Source, start: number): Formula {
  return { kind: 'formula', source, start, text, parts, memo: undefined, visit: undefined };
}

/** The object that further fields of `key` go into: the one that was defined last, or a new one on top. */
function openTable(parent: Table, key: string): Definition {
  const earlier = parent.entries.get(key);
  if (earlier?.content.kind === 'table') return earlier;
  const opened = define(emptyTable(), earlier);
  parent.entries.set(key, opened);
  return opened;
}

const namesOf = (path: Segment[]): string[] => path.map(({ name }) => name);
