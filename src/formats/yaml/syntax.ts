import type { DataMap } from '../../document/basics/values.js';
import type { Syntax } from '../../document/edits/syntax.js';
import { type Grammar, unsupportedIn } from '../../document/tree/grammar.js';
import { SourceFile } from '../../document/tree/source-file.js';
import { withDottedKeys } from '../keys/dotted-grammar.js';
import { dottedNesting } from '../keys/dotted-nesting.js';
import { keyName } from './data.js';
import { type YamlOptions, dialectOf } from './dialect.js';
import { YamlLinks } from './links.js';
import { withoutPlaceholders } from './mask.js';
import { NESTING } from './nesting.js';
import { type Node, parseNodes } from './nodes.js';
import { itemSpan } from './outline.js';
import { Parser } from './parser.js';
import { Positions } from './positions.js';
import { rawPair } from './spell.js';
import { YamlSpelling } from './spelling.js';

const ENTRY_START = /^(?:- |(?:"[^"]*"|'[^']*'|[\w./$@<-][^\s:]*(?::[^\s:]+)*):(?:\s+|$))/;

function grammarOf(parser: Parser, options: YamlOptions): Grammar {
  return {
    name: 'YAML',
    commentMarkers: ['#'],
    // All lines shift together, also those inside strings.
    stringPattern: '(?!)',
    indentNests: true,
    entryStart: ENTRY_START,
    read: (text) => parser.data(text),
    readValue(text) {
      const pair = rawPair(text);
      const [data, ...more] = parser.data(pair) as DataMap[];
      const hasAnchor = (node: Node): boolean => !!node.anchor || node.children.some(hasAnchor);
      const isOne = !more.length && Object.keys(data!).length === 1 && !parser.comments(pair).length;
      if (!isOne || parser.nodes(pair).some(hasAnchor)) throw unsupportedIn(this, text);
      return data!.k;
    },
    readLine(line) {
      const item = new Positions(line, parseNodes(line, options)).documents[0]?.root.items[0];
      return item && itemSpan(line, item, 0, keyName);
    },
    roots: (text) => parser.roots(text),
    outline: (text, layout) => parser.outline(text, layout === 'inline'),
    findComments: (text) => parser.comments(text),
    isPlaceholder: ({ kind, value, body }) => kind === 'scalar' && withoutPlaceholders(value + body) !== value + body,
    // To PyYAML, a block scalar that ends with the file has no final line break.
    needsLineEnd(text, source) {
      const last = (whole: string): string | undefined => {
        let node = parser.nodes(whole).at(-1);
        while (node?.children.length) node = node.children.at(-1);
        const isOpen = node?.type === 'scalar' && node.style === 'block' && node.text.endsWith('\n');
        return isOpen && !/\n[ \t]*\r?\n$/.test(whole) && node!.end >= whole.length - 2 ? node!.text : undefined;
      };
      return (
        dialectOf(options) === '1.1' && /[|>]/.test(text) && last(text) !== undefined && last(text) !== last(source)
      );
    },
    findMarks: (text) => parser.marks(text),
  };
}

export function yamlSyntax(text: string, options: YamlOptions): Syntax {
  const parser = new Parser(text, options);
  const grammar = grammarOf(parser, options);
  const file = new SourceFile(text, options, options.dottedKeys ? withDottedKeys(grammar) : grammar);
  const links = new YamlLinks(parser);
  return {
    file,
    spelling: new YamlSpelling(file),
    nesting: options.dottedKeys ? dottedNesting(NESTING) : NESTING,
    get links() {
      return parser.hasLinks ? links : undefined;
    },
  };
}
