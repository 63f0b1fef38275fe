/** The value of a checked tree. */
import type { Budget } from './budget.js';
import { explainCall, explainType } from './explain.js';
import { show } from './format.js';
import type { Implementation } from './functions.js';
import { type Loop, loopIn } from './macros.js';
import type { Node, NodeOf } from './parse.js';
import { type FunctionName, TYPE_NAMES, type TypeName, resultOf } from './signatures.js';
import { EvaluationError, Optional, Table, Type, Uint, type Value, fail, typeOf, wholeNumberIn } from './values.js';

/** The value of a variable, if there is one of that name. */
type Variables = (name: string) => Value | undefined;

/** An error takes as long to make as hundreds of steps. */
const WORK_OF_AN_ERROR = 2000;

const binding =
  (outer: Variables, names: readonly string[], values: readonly Value[]): Variables =>
  (name) =>
    names.includes(name) ? values[names.indexOf(name)] : outer(name);

export class Evaluator {
  constructor(
    private readonly budget: Budget,
    private readonly functionNamed: (name: FunctionName) => Implementation,
  ) {}

  /** Throws an `EvaluationError`, also if the value is not of the type `wanted`. */
  need(node: Node, wanted: TypeName, variables: Variables): Value {
    const value = this.valueOf(node, variables);
    return wanted === 'dyn' || typeOf(value) === wanted ? value : fail(explainType(node, typeOf(value), wanted));
  }

  private valueOf(node: Node, variables: Variables): Value {
    this.budget.step();
    switch (node.kind) {
      case 'literal':
        return node.type === 'uint' ? new Uint(node.value as bigint) : (node.value as Value);
      case 'name': {
        const value = variables(node.name);
        return value === undefined ? new Type(TYPE_NAMES[node.name]!) : value;
      }
      case 'select':
        return this.select(node, variables);
      case 'list':
        return node.items.flatMap((item) => this.present(item, variables));
      case 'map': {
        const table = new Table();
        for (const entry of node.entries) {
          const key = this.valueOf(entry.key, variables);
          for (const value of this.present(entry, variables)) table.add(key, value);
        }
        return table;
      }
      case 'call':
        return this.call(node, variables);
    }
  }

  /** The value of an item or entry, unless it is marked with `?` and has none. */
  private present({ value: node, isOptional }: NodeOf<'list'>['items'][number], variables: Variables): Value[] {
    if (!isOptional) return [this.valueOf(node, variables)];
    const { value } = this.need(node, 'optional_type', variables) as Optional;
    return value === undefined ? [] : [value];
  }

  private select(node: NodeOf<'select'>, variables: Variables): Value {
    const [holder, key] = [this.valueOf(node.holder, variables), this.valueOf(node.key, variables)];
    const child = childOf(holder, key);
    const inner = holder instanceof Optional ? holder.value : holder;
    if (node.isOptional || inner === undefined) return new Optional(child);
    if (!(inner instanceof Table) && (!Array.isArray(inner) || typeof key === 'string'))
      fail(explainType(node.holder, typeOf(inner), typeof key === 'string' ? 'map' : 'list'));
    if (holder instanceof Optional) return new Optional(child);
    if (child !== undefined) return child;
    return fail(`${inner instanceof Table ? 'No such key' : 'index out of range'}: ${show(key)}`);
  }

  private call(node: NodeOf<'call'>, variables: Variables): Value {
    const { name, args } = node;
    const [first, second, third] = args as [Node, Node, Node];
    switch (name) {
      case '&&':
      case '||':
        return this.search(name === '||', args, (operand) => this.need(operand, 'bool', variables));
      case '?:':
        return this.valueOf(this.need(first, 'bool', variables) ? second : third, variables);
      case 'has': {
        const { holder, key } = first as NodeOf<'select'>;
        return childOf(this.valueOf(holder, variables), this.valueOf(key, variables)) !== undefined;
      }
      case 'cel.bind':
        return this.valueOf(
          third,
          binding(variables, [(first as NodeOf<'name'>).name], [this.valueOf(second, variables)]),
        );
    }
    const loop = loopIn(node);
    if (loop) return this.loop(loop, variables);

    const values: Value[] = [];
    for (const arg of args) {
      // A fallback is not evaluated where there is a value.
      const [known] = values;
      const isNeedless =
        (name === '.or' || name === '.orValue') && known instanceof Optional && known.value !== undefined;
      values.push(isNeedless ? known : this.valueOf(arg, variables));
    }
    const types = values.map(typeOf);
    if (!resultOf(name as FunctionName, types)) fail(explainCall(name, args, types));
    this.budget.call(name, values);
    return this.functionNamed(name as FunctionName)(...(values as never[]));
  }

  /** `decisive` if any test gives it, even if others fail: `error || true` is true, and `error && false` is false. */
  private search<T>(decisive: boolean, items: Iterable<T>, test: (item: T) => Value): boolean {
    let failure: EvaluationError | undefined;
    for (const item of items) {
      try {
        if (test(item) === decisive) return decisive;
      } catch (error) {
        if (!(error instanceof EvaluationError)) throw error;
        this.budget.spend(WORK_OF_AN_ERROR);
        failure ??= error;
      }
    }
    if (failure) throw failure;
    return !decisive;
  }

  private loop({ name, macro, range, variables: names, filter, body }: Loop, outer: Variables): Value {
    const run = (values: readonly Value[]): Value => this.need(body, macro.body, binding(outer, names, values));
    if (name === '.optMap' || name === '.optFlatMap') {
      const { value } = this.need(range, 'optional_type', outer) as Optional;
      return value === undefined ? new Optional() : name === '.optMap' ? new Optional(run([value])) : run([value]);
    }
    const turns = this.turnsOver(range, names.length, outer);
    if (name === '.all' || name === '.exists') return this.search(name === '.exists', turns, run);
    const chosen = Array.from(turns).filter(
      (turn) => !filter || this.need(filter, 'bool', binding(outer, names, turn)),
    );
    switch (name) {
      case '.exists_one':
      case '.existsOne':
        return chosen.filter(run).length === 1;
      case '.filter':
        return chosen.filter(run).map(([item]) => item);
      case '.map':
      case '.transformList':
        return chosen.map(run);
      case '.transformMap':
        return new Table(chosen.map((turn) => [turn[0], run(turn)]));
      case '.transformMapEntry':
        return new Table(
          chosen.flatMap((turn) => {
            const entries = [...(run(turn) as Table).entries()];
            entries.forEach(() => this.budget.step());
            return entries;
          }),
        );
    }
  }

  /** The values of a loop's variables. One alone is a list's item or a map's key. */
  private *turnsOver(range: Node, count: number, variables: Variables): Iterable<[Value, ...Value[]]> {
    const all = this.valueOf(range, variables);
    if (all instanceof Table) yield* all.entries();
    else if (!Array.isArray(all)) fail(explainType(range, typeOf(all), 'list'));
    else for (const [index, item] of all.entries()) yield count === 1 ? [item] : [BigInt(index), item];
  }
}

function childOf(holder: Value, key: Value): Value | undefined {
  if (holder instanceof Optional) return holder.value === undefined ? undefined : childOf(holder.value, key);
  if (holder instanceof Table) return holder.get(key);
  const index = wholeNumberIn(key);
  return Array.isArray(holder) && index !== undefined ? holder[Number(index)] : undefined;
}
