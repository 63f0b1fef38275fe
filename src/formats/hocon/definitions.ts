import { textCost, type Budget } from './budget.js';
import { concatenate } from './combine.js';
import { includedSources } from './includes.js';
import { define, emptyTable, pathText } from './model.js';
import type { Base, Definition, Formula, List, Part, Reference, Scalar, Table } from './model.js';
import type { HoconOptions } from './options.js';
import { parseSyntax } from './parser.js';
import { errorIn, type Source } from './source.js';
import type { ArrayNode, FieldNode, IncludeNode, ObjectNode, PartNode, ValueNode } from './syntax.js';

interface Scope {
  source: Source;
  /** The files that are being read, outermost first. */
  files: (string | undefined)[];
  /** Where substitutions look. */
  bases: Base[];
  /** Where `path` starts: at `bases`, or at the nearest list item, which no substitution can name. */
  owners: Base[];
  path: string[];
}

/** Gathers the definitions of every key from a syntax tree and from what it includes. */
export function collectDefinitions(
  node: ObjectNode | ArrayNode,
  source: Source,
  options: HoconOptions,
  budget: Budget,
): Definition {
  const root = define(emptyTable());
  const bases = [{ root, prefix: [] }];
  const scope = { source, files: [source.file], bases, owners: bases, path: [] };
  root.content = new Collector(root, options, budget).value(node, scope);
  return root;
}

class Collector {
  private references = 0;

  constructor(
    private readonly root: Definition,
    private readonly options: HoconOptions,
    private readonly budget: Budget,
  ) {}

  value(node: ValueNode, scope: Scope): Definition['content'] {
    if (node.kind !== 'concatenation' && node.kind !== 'substitution') return this.literal(node, scope);
    const { source } = scope;
    const parts = (node.kind === 'concatenation' ? node.parts : [node]).map((part, index, all) => ({
      source,
      start: part.start,
      content:
        part.kind === 'substitution' ? this.reference(part.path, part.optional, scope) : this.literal(part, scope),
      space: source.text.slice(all[index - 1]?.end ?? part.start, part.start),
      bare: part.kind === 'scalar' && !part.quotes && typeof part.value === 'string',
    }));
    const text = source.text.slice(node.start, node.end);
    const literals = parts.flatMap(({ content }) => (content.kind === 'reference' ? [] : content));
    if (literals.length < parts.length) return formula(parts, text, source, node.start);
    // Joining text is no expansion, but each merge of objects copies all that came before.
    const spend = (values: number) => literals[0]?.kind === 'table' && this.budget.spend(values, { ...node, source });
    return concatenate(parts, literals, text, spend) as Scalar | List | Table;
  }

  private reference(path: { name: string }[], optional: boolean, { bases }: Scope): Reference {
    this.references++;
    return { kind: 'reference', path: path.map(({ name }) => name), optional, bases };
  }

  private literal(node: Exclude<PartNode, { kind: 'substitution' }>, scope: Scope): Scalar | List | Table {
    if (node.kind === 'array') return { kind: 'list', items: node.items.map((item) => this.item(item, scope)) };
    if (node.kind === 'object') return this.fill(emptyTable(), node, scope);
    const { value, start, end } = node;
    return { kind: 'scalar', value, text: typeof value === 'string' ? value : scope.source.text.slice(start, end) };
  }

  private item(node: ValueNode, scope: Scope): Definition {
    if (node.kind === 'scalar') return define(this.literal(node, scope));
    const item = define(emptyTable());
    item.content = this.value(node, { ...scope, owners: [{ root: item, prefix: [] }], path: [] });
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
    const keys = field.key.map(({ name }) => name);
    const scope = { ...outer, path: [...outer.path, ...keys] };
    const key = keys.pop() as string;
    const parent = keys.reduce(openTable, table);
    const earlier = parent.entries.get(key);
    if (field.separator?.text === '+=') parent.entries.set(key, this.append(field, earlier, scope));
    else if (field.value.kind === 'object') this.fill(openTable(parent, key), field.value, scope);
    else parent.entries.set(key, define(this.value(field.value, scope), earlier));
  }

  /** `a += b` is `a = ${?a} [b]`. */
  private append({ start, value }: FieldNode, earlier: Definition | undefined, scope: Scope): Definition {
    const { source, owners, path } = scope;
    const referencesBefore = this.references;
    const item = this.item(value, scope);
    // An item that refers to nothing can join the list before it at once, which keeps a long run of `+=` linear.
    const last = earlier?.content.kind === 'formula' ? earlier.content.parts.at(-1)?.content : earlier?.content;
    if (earlier && last?.kind === 'list' && this.references === referencesBefore) {
      last.items.push(item);
      if (earlier.content.kind === 'formula') earlier.content.text += ` [${source.text.slice(value.start, value.end)}]`;
      return earlier;
    }
    const part = (content: Part['content']) => ({ source, start, content, space: '', bare: false });
    const self = part({ kind: 'reference', path, optional: true, bases: owners });
    const text = `\${?${pathText(path)}} [${source.text.slice(value.start, value.end)}]`;
    return define(formula([self, part({ kind: 'list', items: [item] })], text, source, start), earlier);
  }

  private include(table: Table, node: IncludeNode, scope: Scope): void {
    const origin = { source: scope.source, start: node.start };
    for (const source of includedSources(node, scope.source, this.options)) {
      const files = [...scope.files, source.file];
      if (scope.files.includes(source.file)) {
        const cycle = files.slice(files.indexOf(source.file)).join(' -> ');
        throw errorIn(origin, 'PARSE_ERROR', `Includes form a cycle: ${cycle}`);
      }
      this.budget.checkDepth(scope.files.length, origin);
      this.budget.spend(1 + textCost(source.text), origin);
      const { root } = parseSyntax(source.text, { ...this.options, file: source.file });
      if (root.kind === 'array') {
        throw errorIn(origin, 'PARSE_ERROR', `Cannot include ${source.file}: it holds a list, not an object`);
      }
      // An included file's paths start where it is included, or else at the root.
      const owner = scope.owners[0] as Base;
      const home = { root: owner.root, prefix: [...owner.prefix, ...scope.path] };
      const bases = [home, { root: this.root, prefix: [] }];
      this.fill(table, root, { source, files, bases, owners: bases, path: [] });
    }
  }
}

function formula(parts: Part[], text: string, source: Source, start: number): Formula {
  return { kind: 'formula', source, start, text, parts, memo: undefined, visit: undefined };
}

/** The object that further fields of `key` go into: the one that was defined last, or a new one on top. */
function openTable(parent: Table, key: string): Table {
  const earlier = parent.entries.get(key);
  if (earlier?.content.kind === 'table') return earlier.content;
  const table = emptyTable();
  parent.entries.set(key, define(table, earlier));
  return table;
}
