/** What a text tells of its format, where its name leaves doubt. Only its start is looked at. */
import { EmendError } from '../../document/basics/errors.js';
import { read as readToml } from '../toml/read.js';
import { FOREIGN } from './names.js';

export interface Guess {
  word: string;
  /** Goes on from "because". */
  reason: string;
}

const TOML = { word: 'toml', reason: 'its text is valid TOML' };
const DIRECTIVES = { word: FOREIGN, reason: 'its lines are not keys with values' };

const COMMENT = /^\s*(?:[#;]|\/\/(?![^\s=]*=))/;
const HEADER = /^\s*\[\[?(?:[^\s\]{[]| \w)[^\n]*\]\s*(?:[#;].*)?$/;
const PAIR = /^\s*[^\s=:{}(<][^={}(]*=/;
/** A line of a file without sections: a key of one word, with a value or alone. */
const SETTING = /^\s*[^\s=:{}(<][^\s={}(]*\s*=|^[a-z][\w-]*$/;
const COLON_PAIR = /^["']?\w[\w ./$-]*["']?:(?:\s|$)/;
const ASSIGNMENT = /^(?:export )?[A-Za-z_]\w*=(?!\s+[^\s#])/;
/** As `maxconn 100` and `<Directory />` are. */
const DIRECTIVE = /^(?![\w\s]+=)\s*(?:[\w.*@/-]+[ \t]+[^\s=:{+#;]|<)/;
/** As nginx and BIND end theirs. */
const TERMINATED = /^\s*[\w-]+ [^=]*;$/;

const SAMPLE = { length: 200_000, line: 500 };

class Sample {
  readonly all: string[];
  /** The lines that are neither blank nor comments. In a file that has none, its commented-out settings. */
  readonly lines: string[];
  readonly isAllComments: boolean;

  constructor(readonly text: string) {
    const rows = text.slice(0, SAMPLE.length).split(/\r\n?|\n/);
    this.all = rows.map((line) => line.slice(0, SAMPLE.line).trimEnd());
    const live = this.all.filter((line) => line && !COMMENT.test(line));
    this.isAllComments = !live.length;
    const uncommented = (line: string): string | undefined =>
      /^[#;](?: ?(\[[\w .-]+\]$|[\w.-]+ ?=.+)|([a-z][\w-]+[ \t]+\S+(?:[ \t]+\S+)?$))/.exec(line)?.slice(1).join('');
    this.lines = live.length ? live : this.all.flatMap((line) => uncommented(line) ?? []);
  }

  has(pattern: RegExp): boolean {
    return this.lines.some((line) => pattern.test(line));
  }

  /** How many of the lines match, less headers, lone braces, and those within quotes or after a backslash. */
  share(pattern: RegExp): number {
    let closer: string | undefined;
    const statements = this.lines.filter((line, at) => {
      const isWithin = !!closer || !!this.lines[at - 1]?.endsWith('\\');
      if (!isWithin) closer = /^[^=]+=(["'])(?!.*\1)/.exec(line)?.[1];
      else if (closer && line.includes(closer)) closer = undefined;
      return !isWithin && !HEADER.test(line) && !/^\s*[{}]$/.test(line);
    });
    return statements.filter((line) => pattern.test(line)).length / statements.length;
  }

  /** Whether a header comes before anything that could hold a list in brackets. */
  get hasSections(): boolean {
    const first = this.lines.findIndex((line) => HEADER.test(line));
    if (first < 0 || /^\s*\[\s*["\d].*,|^\s*\[.*\]\s*,/.test(this.lines[first]!)) return false;
    const above = this.lines.slice(0, first).join('\n');
    const count = (pattern: RegExp): number => above.split(pattern).length - 1;
    return count(/[[{]/) === count(/[\]}]/) && count(/"""/) % 2 === 0 && !/[=:]$/.test(above);
  }

  /** The rows of a value, below `key =`, may look like directives too. */
  get isDirectives(): boolean {
    const isEnough = !this.isAllComments || this.lines.length > 1;
    return isEnough && this.share(DIRECTIVE) >= 0.5 && !this.has(/=$/);
  }

  get isToml(): boolean {
    try {
      return !!readToml(this.text, {});
    } catch (error) {
      if (error instanceof EmendError) return false;
      throw error;
    }
  }

  /** Whether it has blocks, lists or another thing that files of plain keys and values have not. */
  get showsHocon(): boolean {
    const sign = /^\s*(?:[\]{[]|include\s+(?:"|\w+\())|^\s*[\w."' -]+(?:\{|\+=)|^[^=:#]*[=:]\s*(?:[[{]|.*\$\{\?)/;
    const hasSign =
      this.has(sign) || this.all.some((line) => /^\s*\/\/ /.test(line) || (this.isAllComments && /\w \{$/.test(line)));
    return this.has(/"""/) || (hasSign && !this.has(TERMINATED));
  }
}

const TELLING_SECTIONS: readonly [RegExp, string][] = [
  [/^\[(PHP)\]/, 'ini-php'],
  [/^\[(mysqld|mariadb)\]/, 'ini-mysql'],
  [/^\[(Desktop Entry)\]/, 'ini-desktop'],
  [/^\[(Peer)\]/, 'ini-wireguard'],
  [/^\[(supervisord|program:[^\]]+)\]/, 'ini-pylint'],
  // OpenSSL shares `.cnf` with MySQL.
  [/^\[ ?(req|ca|alt_names|v3_\w+) ?\]/, 'ini'],
];

const isIni = (extension: string): boolean => extension === 'ini' || extension === 'cfg';

function guessSections(sample: Sample, extension: string): Guess | undefined {
  // INI has quotes too, so they are not enough against a name that says INI.
  if (sample.has(isIni(extension) ? /^\s*\[\[/ : /^\s*\[\[|=\s*["'[{]/) && sample.isToml) return TOML;
  if (sample.has(/^\s*\[\[.*\]\]$/) || (!isIni(extension) && sample.has(/=\s*\{$/) && sample.has(/^\s*\}$/)))
    return { word: FOREIGN, reason: 'its sections nest, and it is not TOML' };
  for (const [pattern, word] of TELLING_SECTIONS) {
    const section = sample.lines.map((line) => pattern.exec(line)?.[1]).find(Boolean);
    if (section) return { word, reason: `it has the section [${section}]` };
  }
  if (sample.has(COLON_PAIR) && HEADER.test(sample.lines[0]!))
    return { word: 'ini-python', reason: 'it has sections, and keys with a colon' };
  if (sample.isDirectives && !sample.isAllComments) return DIRECTIVES;
  return extension === 'cnf' ? undefined : { word: 'ini', reason: 'it has sections' };
}

function guessYaml({ lines }: Sample): Guess | undefined {
  const outer = lines.filter((line) => /^\S/.test(line));
  const isYaml = outer.every((line) => COLON_PAIR.test(line) || /^(?:---|\.\.\.|-|%YAML|[\]}])(?:\s|$)/.test(line));
  return outer.length && isYaml ? { word: 'yaml', reason: 'its lines are keys with a colon' } : undefined;
}

const ENV = { word: 'env', reason: 'its lines assign variables' };

function guessPairs(sample: Sample): Guess {
  if (sample.has(/^[\w-]+$/)) return { word: 'ini', reason: 'its lines are keys, with = or alone' };
  if (!sample.has(/=\s*["']/)) return { word: 'ini-flat', reason: 'its lines are keys with =, and it has no sections' };
  return sample.share(ASSIGNMENT) === 1 ? ENV : { word: 'ini', reason: 'its lines are keys with =' };
}

/** A `.conf` is HOCON unless its text speaks against that. */
function guessConf(sample: Sample): Guess | undefined {
  const { lines, all } = sample;
  // HOCON would need braces for a block below a key.
  const opensBlock = (line: string, at: number): boolean =>
    line === '---' || (/:(?: [|>]-?)?$/.test(line) && /^\s*- |^\s+[\w"'-]+:(?:\s|$)/.test(lines[at + 1] ?? ''));
  if (lines.some(opensBlock) && !sample.has(/\{$|"""/)) return guessYaml(sample);
  if (sample.has(/^[^"#=]*(?:\{ *)?\w+ => /) && !sample.has(/"""/)) return DIRECTIVES;
  if (sample.showsHocon) return undefined;
  if (sample.share(sample.isAllComments ? ASSIGNMENT : /^(?:export \w+|[A-Z][A-Z\d_]*)=/) === 1) return ENV;
  if (sample.isDirectives || sample.has(TERMINATED)) return DIRECTIVES;
  const refutesHocon =
    all.some((line) => /^\s*;/.test(line)) ||
    lines.some((line, at) => /^[\w-]+$/.test(line) && !/[=:]$/.test(lines[at - 1] ?? '')) ||
    sample.has(/^\s*[\w.-]+\s*=\s*(?:'|(?:(?!\/\/)[^"#$,])*[:=@*&!?^`\\])/) ||
    lines.some((line, at) => /^\s*[\w.-]+\s*=$/.test(line) && PAIR.test(lines[at + 1] ?? 'a=')) ||
    sample.share(/^(?:net\.(?:ipv[46]|core|bridge|netfilter)|vm|kernel|fs)\./) === 1;
  return refutesHocon && sample.has(PAIR) && sample.share(SETTING) >= 0.9 ? guessPairs(sample) : undefined;
}

function guessOthers(sample: Sample, extension: string): Guess | undefined {
  const [first] = sample.lines as [string];
  if (/^\s*(?:\/\*|\{|\[\s*(?:$|["{[\]]))/.test(first)) return { word: 'json', reason: 'it starts as JSON does' };
  const yaml = guessYaml(sample);
  if (yaml) return yaml;
  if (isIni(extension) || extension === 'cnf') {
    const hasKeys = sample.has(PAIR) || sample.has(/^(?:[\w.-]+$|!include)/);
    const hasBlocks = sample.has(/^[^=]*\{$/) && sample.has(/^\}$/);
    return sample.isAllComments || (hasKeys && !hasBlocks && !sample.isDirectives) ? undefined : DIRECTIVES;
  }
  if (sample.has(/^[\w.-]+ = ["[]/) && sample.isToml) return TOML;
  if (sample.share(ASSIGNMENT) === 1) return ENV;
  return sample.has(PAIR) && sample.share(SETTING) === 1 ? guessPairs(sample) : DIRECTIVES;
}

/** Nothing where the text shows no more than the name's `extension` does, which may be empty. */
export function guessByText(text: string, extension: string): Guess | undefined {
  const sample = new Sample(text);
  if (/^#! ?\//.test(text) && extension !== 'conf' && !isIni(extension))
    return { word: FOREIGN, reason: 'it is a script' };
  if (!sample.lines.length) return undefined;
  if (sample.hasSections) return guessSections(sample, extension);
  return extension === 'conf' ? guessConf(sample) : guessOthers(sample, extension);
}

/** For a `.conf` that is named after another program, as a part of an application's config may be: `redis.conf`. */
export function isHocon(text: string, isForeignName: boolean): boolean {
  const sample = new Sample(text);
  if (sample.isAllComments || sample.hasSections || sample.has(TERMINATED)) return false;
  return (
    sample.has(/^\s*[\w."-]+\s*(?:[=:]\s*)?\{(?:$|.*[=:])/) || (isForeignName && sample.share(/^\s*[\w."-]+\s*=/) === 1)
  );
}

/** Whether a text has settings, and nothing in them that only HOCON would have. */
export function isFlat(text: string): boolean {
  const { lines, showsHocon } = new Sample(text);
  return lines.length > 0 && !showsHocon && lines.every((line) => /^\s*[\w.-]+\s*=[^"$]*$/.test(line));
}
