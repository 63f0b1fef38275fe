import { type Budget, textCost } from './budget.js';
import type { Definition, Formula, List, Table } from './model.js';
import { type Resolver, describeFormula } from './resolver.js';
import { type Origin, errorIn } from './source.js';
import { Unresolved } from './unresolved.js';

/** Evaluates everything under `root` into fresh plain data. */
export function toData(root: Definition, start: Origin, resolver: Resolver, budget: Budget): unknown {
  /** The collections that are being filled, and the definitions that they came from. */
  const open = new Set<Definition | List | Table>();

  /** `via` is the nearest substitution that led here. Absent values give `undefined`. */
  function convert(definition: Definition, depth: number, outerVia: Formula | undefined): unknown {
    const { content } = definition;
    if (content.kind === 'scalar' && !outerVia) return content.value;
    const via = formulaOf(definition) ?? outerVia;
    const value = resolver.valueOf(definition, via ?? start);
    if (!value) return undefined;
    if (via) budget.spend(1 + ('text' in value ? textCost(value.text) : 0), via);
    if (value.kind === 'scalar') return value.value;
    if (value.kind === 'unknown') {
      budget.spend(value.missing.length - 1, via ?? start);
      return new Unresolved(value.text, value.missing);
    }

    if (via && (open.has(value) || open.has(definition))) {
      if (isOptional(definition)) return definition.earlier && convert(definition.earlier, depth, outerVia);
      throw errorIn(via, 'PARSE_ERROR', `Substitutions form a cycle: ${describeFormula(via)} would contain itself`);
    }
    budget.checkDepth(depth, via ?? start);
    open.add(value).add(definition);
    const child = (inner: Definition) => convert(inner, depth + 1, via);
    const data =
      value.kind === 'list' ? value.items.map(child).filter((item) => item !== undefined) : toObject(value, child);
    open.delete(value);
    open.delete(definition);
    return data;
  }

  return convert(root, 1, undefined);
}

/** The substitution that a definition is, or that it adds keys to. */
function formulaOf({ content, earlier }: Definition): Formula | undefined {
  if (content.kind === 'formula') return content;
  return earlier?.content.kind === 'formula' ? earlier.content : undefined;
}

function isOptional({ content }: Definition): boolean {
  return (
    content.kind === 'formula' && content.parts.every((part) => 'optional' in part.content && part.content.optional)
  );
}

function toObject({ entries }: Table, convert: (definition: Definition) => unknown): Record<string, unknown> {
  const object: Record<string, unknown> = {};
  for (const [key, definition] of entries) {
    const value = convert(definition);
    if (value === undefined) continue;
    // Assigning to an inherited name such as `__proto__` would reach the prototype.
    if (key in object)
      Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
    else object[key] = value;
  }
  return object;
}
