/** The old values of a change, filed for the questions that the matcher asks. */
import { fingerprint, groupBy, isCommonScalar, isMap, kindOf } from '../basics/values.js';
import type { OldNode } from './nodes.js';

/** How many old values with the same data or key are looked at. */
export const REACH = 50;

export const wordsOf = (key: string | number): string[] =>
  typeof key === 'number'
    ? []
    : key
        .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
        .toLowerCase()
        .split(/[^\p{L}\d]+/u);

/** Whether an old value is not yet accounted for. */
export function isFree(old: OldNode): boolean {
  if (old.becomes) return false;
  const holder = old.ancestors.find((outer) => outer.becomes);
  return !holder || holder.isOpened || !holder.becomes!.isSame;
}

/** The texts that an item may go by as a key: itself, the name in `NAME=value` or `name>=1`, its fields, or its only key. */
export function namesIn(value: unknown): string[] {
  const names = isMap(value) ? [...Object.values(value), ...Object.keys(value).slice(0, 1)] : [value];
  return names.filter(isCommonScalar).map((name) => String(name).replace(/ ?(?:[<>~!]?=|[<>]).*/s, ''));
}

const startOf = (value: unknown): string | undefined => (typeof value === 'string' ? value.slice(0, 4) : undefined);

export class OldIndex {
  private readonly byValue: Map<unknown, OldNode>;
  private readonly byData: Map<string, OldNode[]>;
  private readonly byWord: Map<string | undefined, OldNode[]>;
  private readonly byStart: Map<string | undefined, OldNode[]>;
  private readonly byName = new Map<OldNode, Map<string, OldNode>>();
  /** How much of the start of each list has been taken. */
  private readonly cursors = new Map<readonly OldNode[], number>();

  constructor(olds: readonly OldNode[]) {
    this.byValue = new Map(olds.filter((one) => kindOf(one.value) !== 'scalar').map((one) => [one.value, one]));
    this.byData = groupBy(olds, (one) => fingerprint(one.value));
    this.byWord = groupBy(olds.filter(isFree), (one) => wordsOf(one.key)[0]);
    this.byStart = groupBy(olds.filter(isFree), (one) => startOf(one.value));
  }

  /** The map or list that is this very object. */
  identical(value: unknown): OldNode | undefined {
    return this.byValue.get(value);
  }

  /** The first few with this data, whether they are accounted for or not. */
  equalTo(data: unknown): OldNode[] {
    return this.byData.get(fingerprint(data))?.slice(0, REACH) ?? [];
  }

  freeEqualTo(data: unknown): OldNode[] {
    return this.free(this.byData.get(fingerprint(data)));
  }

  /** Those whose key starts with the same word. */
  freeKeyedLike(key: string | number): OldNode[] {
    return this.free(this.byWord.get(wordsOf(key)[0]));
  }

  /** The strings that start with the same few characters. */
  freeStartingLike(text: string): OldNode[] {
    return this.free(this.byStart.get(startOf(text)));
  }

  /** The entry of a map with this key, or the item of a list that goes by it. */
  childNamed(holder: OldNode, name: string): OldNode | undefined {
    if (!this.byName.has(holder)) {
      const namesOf = ({ key, value }: OldNode): string[] => (typeof key === 'string' ? [key] : namesIn(value));
      const pairs = holder.children.flatMap((child) => namesOf(child).map((one) => [one, child] as const));
      this.byName.set(holder, new Map(pairs.reverse()));
    }
    return this.byName.get(holder)!.get(name);
  }

  private free(list: readonly OldNode[] = []): OldNode[] {
    let start = this.cursors.get(list) ?? 0;
    while (list[start] && !isFree(list[start]!)) start++;
    if (start) this.cursors.set(list, start);
    return list.slice(start, start + REACH).filter(isFree);
  }
}
