/** One place in a config, as its schema describes it. */
import { type $ZodType, type $ZodTypes, globalRegistry } from 'zod/v4/core';
import { EmendError } from '../document/basics/errors.js';
import { type Kind, entriesOf, isList, isMap } from '../document/basics/values.js';
import { field, spell } from './field.js';
import type { FieldOptions, Naming } from './types.js';

export type Definition = $ZodTypes['_zod']['def'];

/** An entry of a map or list: its `name` in the program, and its `key` in the file. */
export interface Child {
  name: string | number;
  key: string | number;
  slot: Slot;
}

export const definitionOf = (schema: $ZodType): Definition => (schema as $ZodTypes)._zod.def;

/** The schema that `schema` wraps, on the side that faces the file. */
function innerOf(schema: $ZodType): $ZodType | undefined {
  const definition = definitionOf(schema);
  if (definition.type === 'lazy') return definition.getter();
  if (definition.type !== 'pipe') return 'innerType' in definition ? definition.innerType : undefined;
  const isPreprocess =
    !definition.transform && ['transform', 'any', 'unknown'].includes(definitionOf(definition.in).type);
  return isPreprocess ? definition.out : definition.in;
}

export class Slot {
  /** The schema and those that it wraps, from the outside in. */
  readonly layers: $ZodType[] = [];
  readonly core: Definition;
  readonly options: FieldOptions;
  readonly naming: Naming | undefined;
  #fields: Child[] | undefined;
  readonly #below = new Map<$ZodType, Slot>();

  constructor(
    readonly schema: $ZodType,
    naming: Naming | undefined,
    /** Whether the file has only text, which then stands for whatever the schema asks for. */
    readonly isTextual = false,
  ) {
    for (let layer: $ZodType | undefined = schema; layer; layer = innerOf(layer)) this.layers.push(layer);
    this.core = definitionOf(this.layers.at(-1)!);
    const options = this.layers.reduce<FieldOptions>((outer, layer) => ({ ...field.get(layer), ...outer }), {});
    this.options = { skipRead: options.skip, skipWrite: options.skip, ...options };
    this.naming = options.naming ?? naming;
  }

  /** The slot of a schema within this one. */
  below(schema: $ZodType): Slot {
    if (!this.#below.has(schema)) this.#below.set(schema, new Slot(schema, this.naming, this.isTextual));
    return this.#below.get(schema)!;
  }

  /** What `.meta()` or `.describe()` gave as `name`. */
  meta(name: string): unknown {
    return this.layers.map((layer) => globalRegistry.get(layer)?.[name]).find((value) => value !== undefined);
  }

  isWrappedIn(...types: Definition['type'][]): boolean {
    return this.layers.some((layer) => types.includes(definitionOf(layer).type));
  }

  /** Whether the schema has an answer of its own for a missing value. */
  get mayBeMissing(): boolean {
    return this.schema._zod.optin !== undefined;
  }

  /** A union's alternatives, with those of unions within it. */
  get alternatives(): Slot[] {
    return this.core.type === 'union' ? this.core.options.flatMap((one) => this.below(one).alternatives) : [this];
  }

  get #parts(): Slot[] {
    const { core } = this;
    return core.type === 'intersection' ? [core.left, core.right].flatMap((part) => this.below(part).#parts) : [this];
  }

  get kind(): Kind {
    if (this.core.type === 'array' || this.core.type === 'tuple') return 'list';
    return this.#parts.every(({ core }) => core.type === 'object' || core.type === 'record') ? 'map' : 'scalar';
  }

  /** Whether it is a map of named fields, rather than of any keys. */
  get isSection(): boolean {
    return this.kind === 'map' && this.core.type !== 'record';
  }

  get isStrict(): boolean {
    return this.core.type === 'object' && !!this.core.catchall && !this.#others;
  }

  /** The fields that an object declares. */
  get fields(): Child[] {
    return (this.#fields ??= this.#listFields());
  }

  #listFields(): Child[] {
    const byKey = new Map<string, Child>();
    for (const part of this.#parts) {
      for (const [name, schema] of Object.entries(part.core.type === 'object' ? part.core.shape : {})) {
        const slot = part.below(schema);
        const key = slot.options.key ?? spell(name, part.naming);
        const rival = byKey.get(key)?.name ?? name;
        if (rival !== name)
          throw new EmendError('BAD_USAGE', `The fields ${rival} and ${name} both have the key ${key}`);
        byKey.set(key, { name, key, slot });
      }
    }
    return [...byKey.values()];
  }

  /** The slot of entries that have no schema of their own. */
  get #others(): Slot | undefined {
    const { core } = this;
    if (core.type === 'intersection') return this.#parts.map((part) => part.#others).find(Boolean);
    const schema =
      (core.type === 'array' && core.element) ||
      (core.type === 'tuple' && core.rest) ||
      (core.type === 'record' && core.valueType) ||
      (core.type === 'object' && core.catchall);
    return schema && definitionOf(schema).type !== 'never' ? this.below(schema) : undefined;
  }

  /** The entry that the program calls `name`. */
  child(name: string | number): Child | undefined {
    const { core, fields } = this;
    if ((typeof name === 'number') !== (this.kind === 'list')) return undefined;
    const declared = fields.find((one) => one.name === name);
    if (declared) return declared;
    // Zod does not hand on `__proto__`.
    if (name === '__proto__' || fields.some(({ key }) => key === name)) return undefined;
    const item = core.type === 'tuple' ? core.items[name as number] : undefined;
    const slot = item ? this.below(item) : this.#others;
    return slot && { name, key: name, slot };
  }

  /** The declared fields, present or not, and the other entries of `value` that the schema has a place for. */
  childrenOf(value: unknown): Child[] {
    const others = isMap(value) || isList(value) ? entriesOf(value).map(([key]) => this.child(key)) : [];
    return [
      ...this.fields,
      ...others.filter((child) => child !== undefined && !this.fields.includes(child)),
    ] as Child[];
  }

  /** The keys of a file's map that the schema has no place for. */
  unknownKeysOf(value: unknown): string[] {
    if (this.kind !== 'map' || !isMap(value)) return [];
    const known = new Set(this.childrenOf(value).map(({ key }) => key));
    return Object.keys(value).filter((key) => !known.has(key));
  }
}
