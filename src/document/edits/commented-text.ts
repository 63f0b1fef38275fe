/** The lines of a commented-out setting, written under other keys or at another depth. */
import type { Block, Setting } from '../blocks/block.js';
import type { Collection } from '../tree/nodes.js';
import type { KeyText } from '../tree/spans.js';
import { spellKeys, wholeKey } from './keys.js';
import type { Syntax } from './syntax.js';

const textOfKeys = (keys: readonly KeyText[]): string => keys.map(({ lead, text }) => lead + text).join('');

/** A setting's lines with `keys` in place of its own. */
export function withKeyText({ text, setting }: Block, keys: string): string {
  const { keyStart, keys: old } = setting!;
  return text.slice(0, keyStart) + keys + text.slice(keyStart + textOfKeys(old).length);
}

/** The text of `keys`, quoted as those of a setting are. */
export function keysLike({ keys: old }: Setting, keys: readonly KeyText[], host: Collection, syntax: Syntax): string {
  const like = host.file.grammar.dottedKeys ? wholeKey({ keys: old }) : old.findLast((key) => key.text);
  const known = keys.map((key) => ({
    ...key,
    text: key.text || (old.find(({ name }) => name === key.name)?.text ?? ''),
  }));
  return textOfKeys(spellKeys(known, host, () => like, syntax));
}

/** Where commented-out lines stand. Depth is shown by space before their marker, after it, or both. */
export interface Margin {
  outer: string;
  inner: string;
}

const ROW = /^([ \t]*)(#+|\/\/+|;+|!+)([ \t]*)(.*)/gm;

/** The way that one setting is commented out. */
export class Commenting {
  private readonly marker: string;
  /** The space that follows a marker at no depth. */
  private readonly pad: string;

  constructor(
    private readonly block: Block,
    outermost: Block,
    private readonly eol: string,
  ) {
    [, this.marker, this.pad] = /^\s*(#|\/\/|;|!)( ?)/.exec(outermost.text)! as unknown as [string, string, string];
  }

  marginOf({ text }: Block): Margin {
    const [, outer, , space] = new RegExp(ROW.source).exec(text)!;
    return { outer: outer!, inner: space!.slice(this.pad.length) };
  }

  row({ outer, inner }: Margin, text: string): string {
    return outer + this.marker + this.pad + inner + text + this.eol;
  }

  /** `text`, which is the setting's or is inside it, at the margin `to`. */
  shifted(text: string, to: Margin): string {
    const from = this.marginOf(this.block);
    return text.replace(ROW, (_, outer: string, marker: string, space: string, words: string) => {
      const deeper = space.slice(this.pad.length + from.inner.length);
      const start = to.outer + outer.slice(from.outer.length) + marker;
      return words ? start + this.pad + to.inner + deeper + words : start;
    });
  }

  /** Prose among lines that are indented after their marker needs a marker of its own, to stay prose once they are uncommented. */
  prose(text: string, to: Margin): string {
    return text.replace(ROW, (_, __, marker: string, space: string, words: string) => {
      const comment = this.marginOf(this.block).inner && words.startsWith(marker) ? words : marker + space + words;
      return to.outer + (to.inner && this.marker + this.pad + to.inner) + comment;
    });
  }
}
