/** Parsers say where scalars are. This walks the text between them, for indicators, anchors and tags. */
import { skip } from '../../document/tree/scan.js';
import type { Node } from './nodes.js';

/** Where a node stands. */
export interface Extent {
  node: Node;
  /** Its anchor and tag. Both are where the indicator before it ends if it has none. */
  propsStart: number;
  propsEnd: number;
  start: number;
  /** For a block scalar, the end of its last line that counts. */
  end: number;
  /** Where a block scalar's `|` or `>` and its modifiers end. */
  headerEnd: number;
  items: Item[];
}

export interface Item {
  start: number;
  key: Extent | undefined;
  value: Extent;
}

export interface DocumentExtent {
  /** After its `---`, or else the start of its first line. */
  start: number;
  hasMarker: boolean;
  /** The start of the next `---` or `...`, or the end of the text. */
  end: number;
  root: Extent;
}

const [SPACE, HASH, BYTE_ORDER_MARK] = [0x20, 0x23, 0xfeff];
const REST_OF_LINE = /[^\r\n]*/y;
const PROPERTY = /!<[^>]*>|[^ \t\r\n,[\]{}]+/y;
const BLOCK_HEADER = /[|>][-+\d]*/y;
const DIRECTIVE = /%(?:[^\r\n \t]|[ \t]+(?![ \t#]))*/y;
const NO_ITEMS: Item[] = [];

const columnOf = (text: string, at: number): number => at - text.lastIndexOf('\n', at);

export class Positions {
  readonly documents: DocumentExtent[];
  private at = 0;

  constructor(
    private readonly text: string,
    roots: readonly Node[],
  ) {
    this.documents = roots.map((root) => this.document(root));
  }

  private document(node: Node): DocumentExtent {
    this.betweenDocuments();
    const hasMarker = this.isMarker('---');
    if (hasMarker) this.at = this.next() + 3;
    const start = this.at;
    const root = this.extent(node, false);
    return { start, hasMarker, root, end: (this.at = this.next()) };
  }

  private betweenDocuments(): void {
    for (;;) {
      if (this.isMarker('...')) this.at = this.next() + 3;
      else if (this.text[this.next()] === '%') this.at = skip(DIRECTIVE, this.text, this.next());
      else return;
    }
  }

  private isMarker(marker: string): boolean {
    const at = this.next();
    return (
      this.text.startsWith(marker, at) && this.isBlankAt(at + 3) && /^[\r\n\uFEFF]?$/.test(this.text.charAt(at - 1))
    );
  }

  private isBlankAt(at: number): boolean {
    return ' \t\r\n'.includes(this.text.charAt(at));
  }

  /** Where the next token starts. It stays where it is. */
  private next(): number {
    const { text } = this;
    for (let { at } = this; ; at++) {
      const code = text.charCodeAt(at);
      if (code === HASH) at = skip(REST_OF_LINE, text, at) - 1;
      else if (!(code <= SPACE || code === BYTE_ORDER_MARK)) return at;
    }
  }

  private extent(node: Node, inFlowList: boolean): Extent {
    const { at } = this;
    const extent: Extent = { node, propsStart: at, propsEnd: at, start: at, end: at, headerEnd: -1, items: NO_ITEMS };
    if (node.anchor || node.tag) {
      extent.propsStart = this.next();
      this.at = skip(PROPERTY, this.text, extent.propsStart);
      if (node.anchor && node.tag) this.at = skip(PROPERTY, this.text, this.next());
      extent.propsEnd = extent.start = this.at;
    }
    if (node.type === 'map' || node.type === 'list') this.collection(extent, inFlowList);
    else if (node.style === 'block') this.blockScalar(extent);
    else if (node.start >= 0) {
      extent.start = this.next();
      this.at = node.end;
    }
    extent.end = this.at;
    return extent;
  }

  private blockScalar(extent: Extent): void {
    const { text } = this;
    extent.start = this.next();
    extent.headerEnd = skip(BLOCK_HEADER, this.text, extent.start);
    const lineEnd = skip(REST_OF_LINE, this.text, extent.headerEnd);

    // Blank lines at the end are the scalar's only if it keeps them, or they hold spaces of its text.
    const body = text.slice(lineEnd, Math.max(lineEnd, extent.node.end));
    const keepsAll =
      text.slice(extent.start, extent.headerEnd).includes('+') || /(?:^|\n)[ \t]+\n*$/.test(extent.node.text);
    let length = body.length - /\r?\n?$/.exec(body.slice(-2))![0].length;
    if (!keepsAll) while (length && ' \r\n'.includes(body[length - 1]!)) length--;
    this.at = length ? skip(REST_OF_LINE, this.text, lineEnd + length) : extent.headerEnd;
  }

  private collection(extent: Extent, inFlowList: boolean): void {
    const { node } = extent;
    const { children } = node;
    const isFlow = node.style === 'flow';
    const start = (extent.start = this.next());
    // `[a: 1]` holds a map with no braces.
    const isLonePair = inFlowList && node.type === 'map' && (this.text[start] !== '{' || children[0]?.start === start);
    if (isFlow && !isLonePair) this.at = start + 1;
    extent.items = [];
    for (let index = 0; index < children.length; index++) {
      const itemStart = this.next();
      if (node.type === 'map') extent.items.push(this.pair(children[index]!, children[++index]!, isFlow));
      else {
        this.at = isFlow ? itemStart : itemStart + 1;
        extent.items.push({ start: itemStart, key: undefined, value: this.extent(children[index]!, isFlow) });
      }
      if (isFlow && !isLonePair && this.text[this.next()] === ',') this.at = this.next() + 1;
    }
    if (isFlow && !isLonePair) this.at = this.next() + 1;
    // An array that grew by pushing has room to spare.
    extent.items = extent.items.slice();
  }

  private pair(keyNode: Node, valueNode: Node, isFlow: boolean): Item {
    const { text } = this;
    const start = this.next();
    const isExplicit = text[start] === '?' && this.isBlankAt(start + 1);
    this.at = isExplicit ? start + 1 : start;
    const key = this.extent(keyNode, false);
    const colon = this.next();
    const isOwn =
      isFlow || !isExplicit || (columnOf(text, colon) === columnOf(text, start) && this.isBlankAt(colon + 1));
    if (text[colon] === ':' && isOwn) this.at = colon + 1;
    return { start, key, value: this.extent(valueNode, false) };
  }
}
