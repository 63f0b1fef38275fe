/** Spells an entry's keys. */
import { OWN_VALUE } from '../basics/nest-keys.js';
import type { Collection, Entry } from '../tree/nodes.js';
import { type KeyText, type Name, isItem } from '../tree/spans.js';
import type { Syntax } from './syntax.js';

/** Puts dots between keys, spaced as they were where they had one. */
function withDots(keys: readonly KeyText[]): KeyText[] {
  return keys.map(({ name, text, lead }, index) => {
    const dot = index && !isItem(name) ? (lead.includes('.') ? lead : '.') : '';
    return { name, text, lead: dot };
  });
}

/** Where a key is one word that nests at its dots, that word. */
export function wholeKey({ keys }: Pick<Entry, 'keys'> | { keys: readonly KeyText[] }): KeyText {
  const names = keys.map(({ name }) => name).filter((name, at) => !at || (name !== OWN_VALUE && !isItem(name)));
  return { ...keys[0]!, name: names.length > 1 ? names.join('.') : names[0]! };
}

/** The texts for `keys` in `host`. Those that have none yet are spelled like `likeFor` says. */
export function spellKeys(
  keys: readonly KeyText[],
  host: Collection,
  likeFor: (name: string) => KeyText | undefined,
  { spelling }: Syntax,
): KeyText[] {
  const spell = (name: Name): string => {
    if (isItem(name)) return '';
    const like = likeFor(name);
    return like?.name === name && host.file.grammar.dottedKeys && isQuoted(like)
      ? like.text
      : spelling.spellKey(name, host, like);
  };
  if (!host.file.grammar.dottedKeys) {
    const spelled = keys.map((key) => ({ ...key, text: key.text || spell(key.name) }));
    return spelling.joinKeys?.(spelled) ?? withDots(spelled);
  }
  return keys.map(({ name }, index) => ({ name, lead: '', text: index ? '' : spell(wholeKey({ keys }).name) }));
}

const isQuoted = ({ text }: KeyText): boolean => /^["']/.test(text);

export const unspelled = (name: Name): KeyText => ({ name, lead: '', text: '' });
