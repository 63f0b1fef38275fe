/** YAML text as a tree of nodes, by js-yaml. */
import {
  COLLECTION_STYLE,
  EVENT_ID,
  type Event,
  SCALAR_STYLE,
  YAMLException,
  getScalarValue,
  parseEvents,
} from 'js-yaml';
import { errorAt } from '../../document/basics/errors.js';
import { limitReason, limitsOf } from '../../document/basics/limits.js';
import type { ParseOptions } from '../../document/basics/types.js';

export interface Node {
  type: 'scalar' | 'alias' | 'map' | 'list';
  style: 'plain' | 'quoted' | 'block' | 'flow';
  /** -1 for an empty scalar. */
  start: number;
  /** Known for scalars and aliases only. A block scalar's includes its trailing blank lines. */
  end: number;
  anchor: string;
  tag: string;
  /** A scalar's content, or the name that an alias refers to. */
  text: string;
  /** A list's items, or a map's keys and values in turn. */
  children: Node[];
}

export const NO_CHILDREN: Node[] = [];

/** The root of each document. */
export function parseNodes(text: string, options: ParseOptions): Node[] {
  const roots: Node[] = [];
  const outer: Node[][] = [];
  let siblings = roots;
  for (const event of eventsOf(text, options)) {
    if (event.type === EVENT_ID.POP) siblings = outer.pop() ?? roots;
    else if (event.type !== EVENT_ID.DOCUMENT) {
      const node = nodeOf(event, text);
      siblings.push(node);
      if (node.children === NO_CHILDREN) continue;
      outer.push(siblings);
      siblings = node.children;
    }
  }
  return roots;
}

function eventsOf(text: string, options: ParseOptions): Event[] {
  try {
    // js-yaml also counts the levels that it enters to try a key.
    return parseEvents(text, { maxDepth: limitsOf(options).maxDepth + 4 });
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const offset = Math.min(error.mark?.position ?? 0, text.length);
    if (error.reason.includes('maxDepth'))
      throw errorAt('LIMIT_EXCEEDED', limitReason('maxDepth', options), text, offset, options.file);
    throw errorAt('PARSE_ERROR', `Invalid YAML: ${error.reason}`, text, offset, options.file);
  }
}

function nodeOf(event: Extract<Event, { anchorStart: number }>, text: string): Node {
  const anchor = event.anchorStart < 0 ? '' : text.slice(event.anchorStart, event.anchorEnd);
  if (event.type === EVENT_ID.ALIAS) {
    const [start, end] = [event.anchorStart - 1, event.anchorEnd];
    return { type: 'alias', style: 'plain', start, end, anchor: '', tag: '', text: anchor, children: NO_CHILDREN };
  }
  const tag = event.tagStart < 0 ? '' : text.slice(event.tagStart, event.tagEnd);
  if (event.type !== EVENT_ID.SCALAR) {
    const type = event.type === EVENT_ID.MAPPING ? 'map' : 'list';
    const style = event.style === COLLECTION_STYLE.FLOW ? 'flow' : 'block';
    return { type, style, start: event.start, end: -1, anchor, tag, text: '', children: [] };
  }
  const isQuoted = event.style === SCALAR_STYLE.SINGLE_QUOTED || event.style === SCALAR_STYLE.DOUBLE_QUOTED;
  const style = event.style === SCALAR_STYLE.PLAIN ? 'plain' : isQuoted ? 'quoted' : 'block';
  const [start, end] = [event.valueStart - Number(isQuoted), event.valueEnd + Number(isQuoted)];
  return { type: 'scalar', style, start, end, anchor, tag, text: getScalarValue(text, event), children: NO_CHILDREN };
}
