/** Pairs of comments that enclose entries. Most are told from prose only by having a partner. */
import type { SourceFile } from '../tree/source-file.js';
import type { Marker } from './block.js';
import { commentText } from './words.js';

interface Candidate extends Marker {
  family: string;
  label: string[];
  /** Whether it is a marker by its looks alone. */
  isPlain: boolean;
}

const MENTIONS_AN_END =
  /begin|start|end|stop|region|(?:dis|en)able|\bo(?:ff|n)\s*$|<|>>>|#>|\{\{|\}\}\}|\{%|\[\[\[|@ |tag::|LINT\.|\/\/#/i;
const KEYWORD = /(?<![A-Za-z]|[a-z]_)(begin|start|end|stop)(?![A-Za-z]|_[a-z])/i;
const SWITCH = /^((?!to\b|or\b)[a-z@][\w.-]*?)(?::\s*|[ -])(disable|enable|off|on)(?![\w-])(.*)/;

/** Pairs that say neither "begin" nor "end" in the usual way. The first group matches in the opening one. */
const TOOLS_PAIRS = [
  /^(?:(>)|<) (?<label>\S+) #+$/,
  /^(?:(tag)|end)::(?<label>[\w-]+)\[\]$/,
  /^LINT\.(?:(IfChange)|ThenChange)\b/,
  /^\[\[\[(?:(cog)\b|end\]\]\])/,
  /^(?:\{%-?|\{\{-?|@) *(?:(if|for|range|with|block|def)\b(?!\/end)|end(?:if|for|block)?\b)/,
];

const wordsIn = (text: string): string[] =>
  (text.toLowerCase().match(/[\p{L}\d]+/gu) ?? []).filter((word) => word !== 'of' && word !== 'the');

function candidateOf(text: string): Candidate | undefined {
  const made = (family: string, opens: boolean, label: string, holds: Marker['holds'], isPlain = false): Candidate => ({
    family,
    opens,
    label: wordsIn(label),
    holds,
    isPlain,
  });
  let match;
  if ((match = /^#?(end ?)?region\b(?!\s*[:=])/i.exec(text))) return made('region', !match[1], '', 'group', !!match[1]);
  if ((match = /^<(\/?)([\w:-]+)[^<>]*>$/.exec(text))) return made('tag', !match[1], match[2]!, 'group', !!match[1]);
  if ((match = /(?:\{\{\{|(\}\}\}))\d?$/.exec(text))) return made('fold', !match[1], '', 'group');
  if ((match = /^(?:(>>>)|<<<)(.*)/.exec(text))) return made('arrows', !!match[1], match[2]!, 'tool');
  for (const [family, pattern] of TOOLS_PAIRS.entries()) {
    if ((match = pattern.exec(text))) return made(`tool ${family}`, !!match[1], match.groups?.label ?? '', 'tool');
  }
  // Both ends of a snippet for the docs are the same line, and so have no direction.
  if (/^\/\/#[\w-]+$/.test(text)) return made('snippet', false, '', 'group', true);
  if ((match = SWITCH.exec(text))) {
    const [, tool, word, rest] = match;
    // `ssl: off` is a setting, whatever follows it.
    const isSetting = /^\S+: /.test(text) && !rest && !/fmt|format|lint|spell|sort|yapf/i.test(tool!);
    const opens = word === 'disable' || word === 'off';
    return isSetting || (rest && word!.length < 4) ? undefined : made('switch', opens, tool!, 'group');
  }
  if (!(match = KEYWORD.exec(text))) return undefined;
  const [keyword, before, after] = [match[1]!, text.slice(0, match.index), text.slice(match.index + match[1]!.length)];
  const isKey = /^[a-z][\w.-]*\s*(?:=|:\s)/.test(text) && !/[\s:=]/.test(before);
  if (isKey || (before.trim().split(/\s+/).length > 3 && !/^\W*$/.test(after))) return undefined;
  const isPlain = /^(?:BEGIN|START|END)$/.test(keyword) || /^\W*end of\b/i.test(text);
  const holds = /keep[- ]sorted/i.test(text) ? 'sorted' : 'tool';
  return made('span', /begin|start/i.test(keyword), `${before} ${after}`, holds, isPlain);
}

function arePartners(open: Candidate, close: Candidate): boolean {
  const shared = open.isPlain && close.isPlain ? 1 : Infinity;
  const length = Math.min(open.label.length, close.label.length, shared);
  return open.family === close.family && open.label.slice(0, length).every((word, at) => word === close.label[at]);
}

/** How many unclosed candidates an end looks back over. Most of them are prose that happens to say "start". */
const REACH = 50;

/** Whether a comment that says "start" or "end" stands on a key that does, as `# End time` on `end_time`. */
function describesKey(source: string, commentEnd: number): boolean {
  const key = /^\r?\n[ \t]*["']?([\w.-]+)["']?\s*[:=]/.exec(source.slice(commentEnd, commentEnd + 200))?.[1] ?? '';
  return wordsIn(key.replace(/(?=[A-Z][a-z])/g, ' ')).some((word) => /^(?:begin|start|end|stop)$/.test(word));
}

function pairUp({ comments, grammar, text: source }: SourceFile): Map<string, Marker> {
  const markers = new Map<string, Marker>();
  const open: [string, Candidate][] = [];
  let cursor = 0;
  const isProse = (comment: string): boolean =>
    describesKey(source, (cursor = source.indexOf(comment, cursor) + comment.length));
  for (const comment of comments) {
    const statement = grammar.mask?.statementOf(comment);
    if (statement?.pair)
      markers.set(commentText(comment), { opens: !!statement.opens, pair: statement.pair, holds: 'tool' });
    if (statement) continue;
    const text = comment.length < 200 && MENTIONS_AN_END.test(comment) ? commentText(comment) : '';
    const candidate = text && candidateOf(text);
    if (
      !candidate ||
      (candidate.family === 'span' && candidate.holds === 'tool' && !/BEGIN|START|END/.test(text) && isProse(comment))
    )
      continue;
    const { opens, holds } = candidate;
    if (candidate.isPlain && !markers.has(text)) markers.set(text, { opens, holds });
    if (opens && open.push([text, candidate]) > REACH) open.shift();
    const at = opens ? -1 : open.findLastIndex(([, other]) => arePartners(other, candidate));
    if (at < 0) continue;
    const [[opening, partner]] = open.splice(at, 1) as [[string, Candidate]];
    const pair = markers.get(text)?.pair ?? markers.get(opening)?.pair ?? text;
    markers.set(opening, { opens: true, pair, holds: partner.holds });
    markers.set(text, { opens: false, pair, holds: partner.holds });
  }
  return markers;
}

/** The file's markers, by their words. */
const markersOf = (file: SourceFile): Map<string, Marker> => file.once(pairUp, () => pairUp(file));

export const hasMarkers = (file: SourceFile): boolean => markersOf(file).size > 0;

export const keepsSorted = (file: SourceFile): boolean =>
  file.once(keepsSorted, () => [...markersOf(file).values()].some(({ holds }) => holds === 'sorted'));

export const markerIn = (comment: string, file: SourceFile): Marker | undefined =>
  file.grammar.mask || MENTIONS_AN_END.test(comment) ? markersOf(file).get(commentText(comment)) : undefined;

/** The ends among `comments` whose partner is elsewhere in the file, in order. */
export function unpaired(comments: readonly string[], file: SourceFile): { comment: string; marker: Marker }[] {
  const ends: { comment: string; marker: Marker }[] = [];
  for (const comment of comments) {
    const marker = markerIn(comment, file);
    if (!marker?.pair) continue;
    const at = marker.opens ? -1 : ends.findLastIndex((end) => end.marker.opens && end.marker.pair === marker.pair);
    if (at < 0) ends.push({ comment, marker });
    else ends.splice(at, 1);
  }
  return ends;
}
