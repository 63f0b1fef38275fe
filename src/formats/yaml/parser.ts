/** Parses one file and the parts of it. The same text is often read, outlined and searched for comments in turn. */
import { LARGE_TEXT } from '../../document/basics/limits.js';
import type { Mark } from '../../document/basics/marks.js';
import type { RootSpan, Span } from '../../document/tree/spans.js';
import { commentsAround } from './comments.js';
import { type Anchored, DataReader, keyName } from './data.js';
import type { YamlOptions } from './dialect.js';
import { parseLeniently } from './lenient.js';
import { type Node, parseStrictly } from './nodes.js';
import { innerText, itemSpan, rootSpans } from './outline.js';
import { type Item, Positions } from './positions.js';
import { aliasMark, anchorMark } from './props.js';
import { type Parsed, reparse } from './reparse.js';
import { revealText } from './template/mask.js';

/** The items of a map or list in a text that has been parsed, and where in that its own text starts. */
interface Located {
  text: string;
  items: Item[];
  offset: number;
}

export class Parser {
  /** Whether any text so far had an anchor or a merge key. */
  hasLinks = false;
  private latest: Parsed | undefined;
  private strictSource: Parsed | undefined;
  /** The collections that may be opened next, by their text, which is all that an outline depends on. */
  private readonly located = { block: new Map<string, Located>(), flow: new Map<string, Located>() };
  /** The check needs these last, when the source's nodes are long gone. */
  private ofSource: { comments: string[]; marks: Mark[] } | undefined;
  private sourceAnchors: Map<string, Anchored> | undefined;
  /** Directives for the tag handles that the file declares, without which a part of it would not parse. */
  private readonly handles: string;

  constructor(
    private readonly source: string,
    private readonly options: YamlOptions,
  ) {
    const directives = source.includes('%TAG') ? source.matchAll(/^%TAG[ \t]+(![\w-]+!)[ \t]+\S+/gm) : [];
    this.handles = [...new Set(Array.from(directives, ([, handle]) => `%TAG ${handle} !\n`))].join('');
  }

  nodes(text: string): Node[] {
    if (this.latest?.text !== text) {
      // Frees the last text's nodes before the next are made.
      this.latest = undefined;
      this.latest = { text, roots: this.parse(text) };
    }
    return this.latest.roots;
  }

  private parse(text: string): Node[] {
    const { strictSource, options } = this;
    if (strictSource) {
      if (text === this.source) return strictSource.roots;
      // A search of the source for each small part of it would cost more than the part's parse.
      const isPart = text.length * 2 < this.source.length;
      return (!isPart && reparse(strictSource, text, options)) || parseLeniently(text, options);
    }
    const roots = text === this.source && text.length <= LARGE_TEXT && parseStrictly(text, options);
    if (roots) this.strictSource = { text, roots };
    return roots || parseLeniently(text, options);
  }

  data(text: string): unknown[] {
    const reader = new DataReader(text, this.options);
    const data = reader.readAll(this.nodes(text));
    this.hasLinks ||= reader.hasLinks;
    return data;
  }

  /** The data of a part of a document. `outer` gives that of an anchor elsewhere. */
  part(text: string, outer: (name: string) => unknown): unknown {
    const whole = this.preludeFor(text) + text;
    return new DataReader(whole, this.options, outer).readAll(this.nodes(whole))[0];
  }

  /** Of the documents of a stream, a later one's anchor hides an earlier one's. */
  anchors(text: string): Map<string, Anchored> {
    const whole = this.preludeFor(text) + text;
    const reader = new DataReader(whole, this.options);
    return new Map(
      this.nodes(whole).flatMap((root) => {
        reader.read(root);
        return [...reader.anchors];
      }),
    );
  }

  comments(text: string): string[] {
    if (this.ofSource && text === this.source) return [...this.ofSource.comments];
    if (!text.includes('#')) return [];
    const whole = this.preludeFor(text) + text;
    return commentsAround(this.nodes(whole), whole);
  }

  /** `text` is a file, or one entry as it prints. */
  marks(text: string): Mark[] {
    if (this.ofSource && text === this.source) return [...this.ofSource.marks];
    if (!/[!&*](?<![^\s[{,:].)/.test(text)) return [];
    const marks: Mark[] = [];
    const visit = ({ type, text: name, anchor, tag, children }: Node): void => {
      if (type === 'alias') marks.push(aliasMark(name));
      if (anchor) marks.push(anchorMark(anchor));
      if (tag) marks.push({ kind: 'tag', text: tag });
      children.forEach(visit);
    };
    this.nodes(this.preludeFor(text) + text).forEach(visit);
    return marks;
  }

  roots(text: string): RootSpan[] {
    this.ofSource ??= { comments: this.comments(this.source), marks: this.marks(this.source) };
    const { documents } = new Positions(text, this.nodes(text));
    const spans = rootSpans(text, documents);
    // Of a long stream, only the documents that are edited are worth their positions.
    if (text.length > LARGE_TEXT && spans.length > 1) {
      this.latest = undefined;
      return spans;
    }
    documents.forEach(({ root: { items } }, index) => {
      const { start, end, layout } = spans[index]!;
      this.located[layout === 'inline' ? 'flow' : 'block'].set(text.slice(start, end), { text, items, offset: start });
    });
    return spans;
  }

  outline(own: string, isFlow: boolean): Span[] {
    const known = this.located[isFlow ? 'flow' : 'block'];
    const { text, items, offset } = known.get(own) ?? this.locate(own, isFlow);
    // In a large text, a part is parsed again when it is opened.
    const keeps = text.length <= LARGE_TEXT;
    if (!keeps) {
      known.delete(own);
      this.latest = undefined;
    }
    return items.map((item, index) => {
      if (!keeps) (items as unknown[])[index] = undefined;
      const span = itemSpan(text, item, offset, this.nameOf);
      if (keeps && item.value.items.length) {
        const { inner, offset: at } = innerText(text, span, offset);
        this.located[span.layout === 'inline' ? 'flow' : 'block'].set(inner, {
          text,
          items: item.value.items,
          offset: at,
        });
      }
      return span;
    });
  }

  /** A map in a flow list needs no braces, so a flow value is read inside a list. */
  private locate(own: string, isFlow: boolean): Located {
    const prelude = this.preludeFor(own) + (isFlow ? '[' : '');
    const text = prelude + own + (isFlow ? ']' : '');
    const root = new Positions(text, this.nodes(text)).documents[0]?.root;
    return { text, items: (isFlow ? root?.items[0]?.value : root)?.items ?? [], offset: prelude.length };
  }

  private readonly nameOf = (key: Node): string => {
    if (key.type === 'alias') return keyName(key, (this.sourceAnchors ??= this.anchors(this.source)));
    return this.options.template ? revealText(keyName(key)) : keyName(key);
  };

  private preludeFor(text: string): string {
    if (!this.handles || /^%TAG/m.test(text)) return '';
    return text.startsWith('---') ? this.handles : `${this.handles}---\n`;
  }
}
