/** Parses one file and the parts of it. The same text is often read, outlined and searched for comments in turn. */
import type { ParseOptions } from '../../document/basics/types.js';
import type { RootSpan, Span } from '../../document/tree/spans.js';
import { type Anchored, DataReader, keyName } from './data.js';
import { parseLeniently } from './lenient.js';
import type { Node } from './nodes.js';
import { itemSpan, rootSpans } from './outline.js';
import { Positions } from './positions.js';

export class Parser {
  /** Whether any text so far had an alias or a merge key. */
  borrows = false;
  private latest: { text: string; roots: Node[]; positions?: Positions } | undefined;
  private sourceAnchors: Map<string, Anchored> | undefined;
  /** Directives for the tag handles that the file declares, without which a part of it would not parse. */
  private readonly handles: string;

  constructor(
    private readonly source: string,
    private readonly options: ParseOptions,
  ) {
    const directives = source.includes('%TAG') ? source.matchAll(/^%TAG[ \t]+(![\w-]+!)[ \t]+\S+/gm) : [];
    this.handles = [...new Set(Array.from(directives, ([, handle]) => `%TAG ${handle} !\n`))].join('');
  }

  nodes(text: string): Node[] {
    if (this.latest?.text !== text) this.latest = { text, roots: parseLeniently(text, this.options) };
    return this.latest.roots;
  }

  data(text: string): unknown[] {
    const reader = new DataReader(text, this.options);
    const data = reader.readAll(this.nodes(text));
    this.borrows ||= reader.borrows;
    return data;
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
    return text.includes('#') ? this.positions(this.preludeFor(text) + text).comments : [];
  }

  /** `text` is a file, or one entry as it prints. */
  marks(text: string): string[] {
    if (!/(?:^|[\s[{,])[!&*]/.test(text)) return [];
    const marks: string[] = [];
    const visit = ({ type, text: name, anchor, tag, children }: Node): void => {
      if (type === 'alias') marks.push(`alias *${name}`);
      if (anchor) marks.push(`anchor &${anchor}`);
      if (tag) marks.push(`tag ${tag}`);
      children.forEach(visit);
    };
    this.nodes(this.preludeFor(text) + text).forEach(visit);
    return marks;
  }

  roots(text: string): RootSpan[] {
    return rootSpans(text, this.positions(text).documents);
  }

  /** A map in a flow list needs no braces, so a flow value is read inside a list. */
  outline(text: string, isFlow: boolean): Span[] {
    const prelude = this.preludeFor(text) + (isFlow ? '[' : '');
    const whole = prelude + text + (isFlow ? ']' : '');
    const root = this.positions(whole).documents[0]?.root;
    const items = (isFlow ? root?.items[0]?.value : root)?.items ?? [];
    return items.map((item) => itemSpan(whole, item, prelude.length, (key) => this.nameOf(key)));
  }

  private nameOf(key: Node): string {
    return key.type === 'alias' ? keyName(key, (this.sourceAnchors ??= this.anchors(this.source))) : keyName(key);
  }

  private positions(text: string): Positions {
    const roots = this.nodes(text);
    return (this.latest!.positions ??= new Positions(text, roots));
  }

  private preludeFor(text: string): string {
    if (!this.handles || /^%TAG/m.test(text)) return '';
    return text.startsWith('---') ? this.handles : `${this.handles}---\n`;
  }
}
