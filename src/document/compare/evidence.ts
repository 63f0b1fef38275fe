/** How much speaks for an old setting and a new one being the same, in points. */
import { equal, fingerprint, isEmptyCollection, isList, isMap, kindOf } from '../basics/values.js';
import { isDistinctive, likeness } from '../matching/likeness.js';
import { NEGATIONS, conversionOf, nameWords } from './conversions.js';
import type { Setting } from './setting.js';
import type { Clue } from './types.js';

/** One telling clue and a hint make a guess. Two telling clues make sure. */
export const POINTS = { guess: 3.5, sure: 5.5 };

export type Points = Record<Clue, number>;

/** Keys that many unrelated tables have. */
const GENERIC = /^(?:enabled?|disabled?|create|name|id|key|type|kind|value|mode|path|url|default|description)$/i;

const AFFIRMATIONS = new Set(['enable', 'show', 'use', 'with', 'allow', 'on'].flatMap(nameWords));

const ABBREVIATIONS = new Set(['db databas', 'pwd password', 'msg messag', 'cfg config', 'num number']);

/** Whether two words are the same, or one is short for the other, as `repo` is for `repository`. */
function areOneWord(a: string, b: string): boolean {
  const [short, long] = a.length < b.length ? [a, b] : [b, a];
  return (
    a === b ||
    ABBREVIATIONS.has(`${short} ${long}`) ||
    (/^\p{L}{3,}$/u.test(long) && short.length > 2 && long.startsWith(short))
  );
}

/** From 0 to 1. */
function overlap(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  return a.size && b.size ? (2 * [...a].filter((word) => b.has(word)).length) / (a.size + b.size) : 0;
}

/** Words, and pairs of words, since two remarks on one topic share many words and few phrases. */
function phrasesIn(words: readonly string[]): Set<string> {
  return new Set([...words, ...words.slice(1).map((word, index) => `${words[index]} ${word}`)]);
}

function count(counts: Map<unknown, number>, key: unknown): void {
  counts.set(key, (counts.get(key) ?? 0) + 1);
}

/** One document's settings, with what is rare in it. A clue tells less the more settings have it. */
export class Side {
  private readonly keys = new Map<unknown, number>();
  private readonly scalars = new Map<unknown, number>();
  /** Of the settings that had no counterpart at first. */
  private readonly lists = new Map<unknown, number>();
  private readonly remarkCounts = new Map<unknown, number>();
  private readonly remarks = new Map<Setting, string>();

  constructor(
    root: Setting,
    private pending: Setting[],
  ) {
    const visit = (value: unknown): void => {
      if (isList(value)) return value.forEach((item) => kindOf(item) !== 'scalar' && visit(item));
      if (!isMap(value)) return count(this.scalars, value);
      for (const key of Object.keys(value)) {
        count(this.keys, key);
        visit(value[key]);
      }
    };
    visit(root.value);
    for (const setting of pending) {
      count(this.remarkCounts, this.remarkOf(setting));
      if (!setting.isLive) count(this.keys, setting.key);
      else if (isList(setting.value)) count(this.lists, fingerprint(setting.value));
    }
  }

  get unpaired(): Setting[] {
    return (this.pending = this.pending.filter(
      ({ counterpart, ancestors }) => !counterpart && !ancestors.some(({ isSame }) => isSame),
    ));
  }

  /** The words of its comments, less its own key, which a rename changes there too. */
  remarkOf(setting: Setting): string {
    if (!this.remarks.has(setting)) {
      const text = `${setting.comment('above')} ${setting.comment('inline')}`.replaceAll(String(setting.key), ' ');
      this.remarks.set(setting, (text.toLowerCase().match(/[\p{L}\d]+/gu) ?? []).join(' '));
    }
    return this.remarks.get(setting)!;
  }

  hasRareKey({ key }: Setting): boolean {
    return (this.keys.get(key) ?? 0) < 2;
  }

  hasRareRemark(setting: Setting): boolean {
    return (this.remarkCounts.get(this.remarkOf(setting)) ?? 0) < 2;
  }

  hasRareValue({ value }: Setting): boolean {
    return ((isList(value) ? this.lists.get(fingerprint(value)) : this.scalars.get(value)) ?? 0) < 2;
  }
}

export class Scales {
  constructor(
    private readonly olds: Side,
    private readonly news: Side,
  ) {}

  weigh(old: Setting, next: Setting): Omit<Points, 'place'> {
    const [value, contents] =
      old.children.length && old.isTable ? [0, this.contents(old, next)] : [this.value(old, next), 0];
    return { name: this.name(old, next), value, contents, comment: this.comment(old, next) };
  }

  private isCommonKey(setting: Setting): boolean {
    return GENERIC.test(String(setting.key)) || !this.olds.hasRareKey(setting) || !this.news.hasRareKey(setting);
  }

  private name(old: Setting, next: Setting): number {
    // The two ways down from the table that holds both: `log_level` and `log.level` have the same words.
    const [oldWay, newWay] = waysTo(old, next).map((way) => way.flatMap(nameWords)) as [string[], string[]];
    if (oldWay.toSorted().join('') === newWay.toSorted().join('') || oldWay.join('') === newWay.join('')) return 4.5;
    const [a, b] = [nameWords(old.key), nameWords(next.key)];
    if (a.join('') === b.join('')) return this.isCommonKey(old) ? 1.5 : a.length > 1 ? 3 : 2.5;
    const topicOf = (way: string[]): string =>
      way.filter((word) => !NEGATIONS.has(word) && !AFFIRMATIONS.has(word)).join('');
    if (conversionOf(old, next)?.kind === 'opposite' && topicOf(oldWay) === topicOf(newWay)) return 3.5;
    const isWithin = (short: string[], long: string[]): boolean => short.every((word) => long.includes(word));
    if (a.join('') === newWay.join('') || b.join('') === oldWay.join('')) return 3.5;
    if (a.length === b.length && a.every((word, at) => areOneWord(word, b[at]!))) return 2.5;
    if (isWithin(oldWay, newWay) || isWithin(newWay, oldWay)) return 1.75;
    return 1.5 * Math.max(overlap(new Set(a), new Set(b)), overlap(new Set(oldWay), new Set(newWay)));
  }

  private value(old: Setting, next: Setting): number {
    const [a, b] = [old.value, next.value];
    if (a === undefined || b === undefined) return 0;
    if (!equal(a, b)) {
      if (a === null || b === null) return 0;
      if (conversionOf(old, next)?.kind === 'unit') return 1.25;
      if (kindOf(a) !== kindOf(b) || typeof a !== typeof b) return -2;
      return kindOf(a) === 'list' && likeness(a, b) >= 0.5 ? 1.5 : -0.5;
    }
    // Formats of lines have their switches as text.
    if (!isDistinctive(a) || /^(?:true|false|yes|no|on|off|none|null|0|1)$/i.test(typeof a === 'string' ? a : ''))
      return 0.25;
    const isRare = this.olds.hasRareValue(old) && this.news.hasRareValue(next);
    const print = fingerprint(a);
    return !isRare ? 1.25 : /^"?\d\d?"?$/.test(print) ? 2 : print.length < 14 ? 3 : 3.5;
  }

  private comment(old: Setting, next: Setting): number {
    const [a, b] = [this.olds.remarkOf(old), this.news.remarkOf(next)];
    if (!a || !b) return 0;
    const share = overlap(phrasesIn(a.split(' ')), phrasesIn(b.split(' ')));
    if (share < 0.2) return -1;
    if (!this.olds.hasRareRemark(old) || !this.news.hasRareRemark(next)) return share;
    return share === 1 && a.split(' ').length > 2 ? 4 : share >= 0.75 ? 2.75 : share >= 0.45 ? 1.5 : 0;
  }

  /** Tables of one sort, such as two servers, share their keys. It is the values and comments that tell them apart. */
  private contents(old: Setting, next: Setting): number {
    const sumOf = (table: Setting, other: Setting): number =>
      table.children.reduce((sum, child) => {
        const twin = other.child(child.key);
        if (!twin) return sum;
        const inner = child.isTable ? sumOf(child, twin) : Math.max(-0.5, this.value(child, twin));
        return sum + (this.isCommonKey(child) ? 0.25 : 1.25) + inner + Math.max(0, this.comment(child, twin)) / 2;
      }, 0);
    const keysOf = ({ children }: Setting): Set<string> => new Set(children.map(({ key }) => String(key)));
    const share = overlap(keysOf(old), keysOf(next));
    return share < 0.5 ? -2 : share * Math.min(6, sumOf(old, next));
  }
}

/** The keys that lead to each from the innermost table that holds both. */
export function waysTo(old: Setting, next: Setting): [old: Setting['path'], next: Setting['path']] {
  const { ancestors } = next;
  const shared = old.ancestors.find(({ counterpart }) => counterpart && ancestors.includes(counterpart))!;
  return [old.path.slice(shared.path.length), next.path.slice(shared.counterpart!.path.length)];
}

/** Whether it has keys, and so cannot be the same setting as a scalar or a list. */
export const holdsKeys = (setting: Setting): boolean =>
  setting.isTable && (setting.isLive ? isMap(setting.value) && !isEmptyCollection(setting.value) : true);
