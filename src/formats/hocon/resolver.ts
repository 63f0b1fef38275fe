import type { Budget } from './budget.js';
import { concatenate, override } from './combine.js';
import {
  type Definition,
  type Formula,
  type Part,
  type Reference,
  type ScopeNode,
  type Value,
  type Visit,
  pathText,
  stringScalar,
} from './model.js';
import type { HoconOptions } from './options.js';
import { type Origin, errorIn } from './source.js';

/** Yields each definition whose value it needs. A chain of substitutions can be longer than the call stack allows. */
type Evaluation = Generator<Definition, Value | undefined, Value | undefined>;

/** Passing over a definition is far cheaper than copying a value, but must not be free. */
const SKIP_COST = 1 / 64;

/**
 * Evaluates definitions one level deep, each at most once. A substitution sees the final value of its path, except
 * that a definition which is being evaluated is hidden from it, with all later ones: so a self-reference looks back.
 */
export class Resolver {
  private readonly visits: Visit[] = [];

  constructor(
    private readonly env: HoconOptions['env'],
    private readonly budget: Budget,
  ) {}

  /** `origin` is blamed if a limit is passed outside any substitution. */
  valueOf(definition: Definition, origin: Origin): Value | undefined {
    const { content, earlier, memo } = definition;
    if (memo) return memo.value;
    if (content.kind !== 'formula' && !earlier) return content;
    const running = [this.evaluate(definition, origin)];
    let value: Value | undefined;
    for (let current = running.at(-1); current; current = running.at(-1)) {
      const step = current.next(value);
      if (step.done) {
        value = step.value;
        running.pop();
      } else if (step.value.memo) value = step.value.memo.value;
      else running.push(this.evaluate(step.value, origin));
    }
    return value;
  }

  private *evaluate(definition: Definition, origin: Origin): Evaluation {
    const { content, earlier } = definition;
    let value = content.kind === 'formula' ? yield* this.compute(content, earlier !== undefined) : content;
    if (earlier && (!value || (value.kind === 'table' && !value.sealed))) {
      const blamed = content.kind === 'formula' ? content : origin;
      value = override(yield earlier, value, (values) => this.budget.spend(values, blamed));
    }
    return (definition.memo ??= { value }).value;
  }

  private *compute(formula: Formula, hasEarlier: boolean): Evaluation {
    if (formula.memo) return formula.memo.value;
    const outerVisit = formula.visit;
    formula.visit = { formula, exits: this.exits + Number(hasEarlier) };
    this.visits.push(formula.visit);
    const values = [];
    for (const part of formula.parts) {
      const { content } = part;
      values.push(content.kind === 'reference' ? yield* this.substitute(content, part) : content);
    }
    this.visits.pop();
    formula.visit = outerVisit;
    const value = concatenate(formula.parts, values, formula.text, (count) => this.budget.spend(count, formula));
    return (formula.memo ??= { value }).value;
  }

  private get exits(): number {
    return this.visits.at(-1)?.exits ?? 0;
  }

  private *substitute({ path, optional, nodes }: Reference, part: Part): Evaluation {
    const blockers: Visit[] = [];
    for (const node of nodes) {
      const value = yield* this.lookUp(node, part, blockers);
      if (value) return value;
    }
    const name = path.join('.');
    const variable = this.env && Object.hasOwn(this.env, name) ? this.env[name] : undefined;
    if (variable !== undefined) return stringScalar(variable);
    if (optional) return undefined;
    // A value that needs only its own earlier self, as in `a = ${a} [1]`, extends one from another file.
    const cycleStart = blockers.find((visit) => visit !== this.visits.at(-1));
    if (cycleStart) throw cycleError(this.visits.slice(this.visits.indexOf(cycleStart)), part);
    return { kind: 'unknown', text: '', missing: [pathText(path)] };
  }

  /** Adds to `blockers` the evaluation that hid the path, if nothing is left of it. */
  private *lookUp({ root, keys }: ScopeNode, origin: Origin, blockers: Visit[]): Evaluation {
    let definition: Definition | undefined = root;
    for (let index = 0; definition; index++) {
      const hidden = this.earliestInProgress(definition, origin);
      // With nothing to look back at here, go round again if the cycle can be left further on.
      if (hidden && !hidden.definition.earlier && hidden.visit.exits === this.exits) {
        blockers.push(hidden.visit);
        return undefined;
      }
      const value: Value | undefined = yield hidden ? (hidden.definition.earlier ?? hidden.definition) : definition;
      const key = keys[index];
      if (key === undefined || value?.kind === 'unknown') return value;
      definition = value?.kind === 'table' ? value.entries.get(key) : undefined;
    }
    return undefined;
  }

  private earliestInProgress(latest: Definition, origin: Origin): { definition: Definition; visit: Visit } | undefined {
    let found;
    for (let next: Definition | undefined = latest; next && (found || !next.memo); next = next.earlier) {
      if (next !== latest) this.budget.spend(SKIP_COST, origin);
      const visit = next.content.kind === 'formula' && next.content.visit;
      if (visit) found = { definition: next, visit };
    }
    return found;
  }
}

const SHOWN_LINKS = 6;

function cycleError(visits: Visit[], origin: Origin): Error {
  const links = visits.slice(0, SHOWN_LINKS).map(({ formula }) => describeFormula(formula));
  if (visits.length > SHOWN_LINKS) links.push('...');
  return errorIn(origin, 'PARSE_ERROR', `Substitutions form a cycle: ${links.join(' -> ')}`);
}

/** Names a formula by its substitutions alone: the rest may be long, or secret. */
export function describeFormula({ parts }: Formula): string {
  return parts
    .flatMap(({ content }) => (content.kind === 'reference' ? `\${${pathText(content.path)}}` : []))
    .join(' ');
}
