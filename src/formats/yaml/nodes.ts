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
import { type EmendError, errorAt } from '../../document/basics/errors.js';
import { limitReason, limitsOf } from '../../document/basics/limits.js';
import { DIALECT_HINT, type YamlOptions, dialectOf } from './dialect.js';
import { type Joins, masked } from './mask.js';

export interface Node {
  type: 'scalar' | 'alias' | 'map' | 'list';
  style: 'plain' | 'quoted' | 'block' | 'flow';
  /** -1 for an empty scalar. A block scalar starts below its header. */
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
export const parseNodes = (text: string, options: YamlOptions): Node[] => nodesOf(eventsOf(text, options), text);

/** The same, for a text that needs no indulgence in its indentation. */
export function parseStrictly(text: string, options: YamlOptions): Node[] | undefined {
  const events = attempt(text, 'none', options);
  return Array.isArray(events) ? nodesOf(events, text) : undefined;
}

function nodesOf(events: (Event | undefined)[], text: string): Node[] {
  const roots: Node[] = [];
  const outer: Node[][] = [];
  let siblings = roots;
  for (let index = 0; index < events.length; index++) {
    const event = events[index]!;
    // A large file has no room for its events and its nodes at once.
    events[index] = undefined;
    if (event.type === EVENT_ID.POP) {
      const parent = outer.pop();
      // An array that grew by pushing has room to spare.
      if (parent) parent.at(-1)!.children = siblings.slice();
      siblings = parent ?? roots;
    } else if (event.type !== EVENT_ID.DOCUMENT) {
      const node = nodeOf(event, text);
      siblings.push(node);
      if (node.children === NO_CHILDREN) continue;
      outer.push(siblings);
      siblings = node.children;
    }
  }
  return roots;
}

const TOO_FAR_LEFT = 'deficient indentation';

function eventsOf(text: string, options: YamlOptions): Event[] {
  const strict = attempt(text, 'none', options);
  if (Array.isArray(strict)) return strict;
  const isOld = dialectOf(options) === '1.1';
  if (strict.reason !== TOO_FAR_LEFT && !isOld) throw refusal(strict, text, options);
  const loose = attempt(text, isOld ? 'all' : 'closers', options);
  if (Array.isArray(loose)) return loose;
  const hint = !isOld && Array.isArray(attempt(text, 'all', options)) ? DIALECT_HINT : '';
  throw refusal(strict.reason === TOO_FAR_LEFT ? loose : strict, text, options, hint);
}

function attempt(text: string, joins: Joins, options: YamlOptions): Event[] | YAMLException {
  try {
    // js-yaml also counts the levels that it enters to try a key.
    const events = parseEvents(masked(text, joins), { maxDepth: limitsOf(options).maxDepth + 4 });
    // A scalar that seemed to be on one line may not be.
    if (joins === 'all') for (const event of events) if (event.type === EVENT_ID.SCALAR) event.fast = false;
    return events;
  } catch (error) {
    if (error instanceof YAMLException) return error;
    throw error;
  }
}

function refusal({ mark, reason }: YAMLException, text: string, options: YamlOptions, hint = ''): EmendError {
  const offset = Math.min(mark?.position ?? 0, text.length);
  return reason.includes('maxDepth')
    ? errorAt('LIMIT_EXCEEDED', limitReason('maxDepth', options), text, offset, options.file)
    : errorAt('PARSE_ERROR', `Invalid YAML: ${reason}${hint}`, text, offset, options.file);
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
  // The mask has made a word of an alias that its colon touches.
  if (style === 'plain' && text[start] === '*')
    return {
      type: 'alias',
      style,
      start,
      end,
      anchor: '',
      tag: '',
      text: text.slice(start + 1, end),
      children: NO_CHILDREN,
    };
  return { type: 'scalar', style, start, end, anchor, tag, text: getScalarValue(text, event), children: NO_CHILDREN };
}
