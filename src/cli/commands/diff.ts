import { compare } from '../../document/compare/compare.js';
import type { Difference } from '../../document/compare/types.js';
import { describePath } from '../../document/paths/path.js';
import { inline } from '../../migrate/text/release/notes-markdown.js';
import { parseSnapshot } from '../../storage/parse-snapshot.js';
import type { Call, Ending } from '../call.js';
import { EXIT, usageError } from '../failure.js';
import { readOptionsOf } from '../flags.js';
import { STDIN, readInput } from '../input.js';
import { type Style, count } from '../output.js';
import { forFile } from '../workspace.js';

const STYLES: Record<Difference['kind'], Style> = {
  added: 'green',
  removed: 'red',
  changed: 'yellow',
  moved: 'cyan',
  comment: 'bold',
};

/** `--json` has the whole of a longer one. */
const LONGEST_VALUE = 100;

function shown(value: unknown, tag = ''): string {
  const text = [...`${tag} ${inline(value)}`.trim()];
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE).join('')}…` : text.join('');
}

function describe(difference: Difference): string {
  const { kind, path, to, document, old, value, tags, commented, isSure, where } = difference;
  const name = describePath(kind === 'moved' ? path : (to ?? path));
  const subject = {
    added: value === undefined ? name : `${name}: ${shown(value)}`,
    removed: old === undefined ? name : `${name}: ${shown(old)}`,
    changed: `${name}: ${shown(old, tags?.[0])} → ${shown(value, tags?.[1])}`,
    moved: `${name} → ${describePath(to ?? path)}`,
    comment: path.length ? `${where === 'inline' ? 'beside' : 'above'} ${name}` : 'between settings',
  }[kind];
  const isSwitch = (kind === 'added' && commented === 'old') || (kind === 'removed' && commented === 'new');
  const asides = [
    document && `document ${document}`,
    isSure === false && 'a guess',
    commented && (!isSwitch ? 'commented out' : kind === 'added' ? 'was commented out' : 'is commented out now'),
  ].filter(Boolean);
  return `${kind.padEnd(7)}  ${subject}${asides.length ? `  (${asides.join(', ')})` : ''}`;
}

export async function run(
  call: Call<{ comments?: boolean; check?: boolean }>,
  ...files: [string, string]
): Promise<Ending> {
  const { flags, output } = call;
  if (files[0] === STDIN && files[1] === STDIN) throw usageError('Only one of the files can be standard input');
  const open = async (file: string) => {
    const own = (await forFile(call, file)).flags;
    return parseSnapshot(await readInput(file, own), readOptionsOf(own));
  };
  const changes = compare(await open(files[0]), await open(files[1]), { comments: flags.comments });

  for (const change of flags.quiet ? [] : changes) {
    output.line(describe(change), STYLES[change.kind]);
    if (change.kind !== 'comment') continue;
    const [was, is] = [change.old, change.value].map((text) => (text ? (text as string).split('\n') : []));
    for (const line of was!) if (!is!.includes(line)) output.line(`         - ${line}`, 'red');
    for (const line of is!) if (!was!.includes(line)) output.line(`         + ${line}`, 'green');
  }
  output.note(changes.length ? count(changes.length, 'difference') : 'No difference');
  return { exitCode: flags.check && changes.length ? EXIT.different : EXIT.done, json: { changes } };
}
