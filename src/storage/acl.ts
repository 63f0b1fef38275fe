/**
 * POSIX ACLs. In the mode of a file that has one, the group's bits are the ACL's mask: copied alone, they would give
 * the owning group what was meant for a named user. Node has no call for ACLs, so the system's `ls` and `cp` are asked.
 */
import { coalesced } from './coalesce.js';
import { ifPossible } from './errors.js';

const children = () => process.getBuiltinModule('node:child_process');
const TOOL = { env: { PATH: '/usr/bin:/bin' }, cwd: '/', timeout: 10_000, encoding: 'utf8' } as const;
const PATHS_PER_CALL = 200;

/** Whether it matters if the group's bits are a mask: they allow something that not everyone may do. */
export const mayHideAcl = (mode: number): boolean => process.platform === 'linux' && ((mode >> 3) & ~mode & 7) !== 0;

function* listings(paths: readonly string[]): Generator<string[]> {
  for (let from = 0; from < paths.length; from += PATHS_PER_CALL) {
    yield ['-ldn', '--', ...paths.slice(from, from + PATHS_PER_CALL)];
  }
}

function markedIn(listing: string, paths: readonly string[]): Set<string> {
  const marked = new Set(Array.from(listing.matchAll(/^\S{10}\+[^/]*(\/[^\n]*)/gm), (match) => match[1]));
  return new Set(paths.filter((path) => marked.has(path.split('\n', 1)[0])));
}

/** Those of these absolute paths that have an ACL; none where the system cannot tell. */
export function withAclSync(paths: readonly string[]): ReadonlySet<string> {
  const list = (args: string[]) => ifPossible(() => children().spawnSync('ls', args, TOOL).stdout) ?? '';
  return markedIn(Array.from(listings(paths), list).join(''), paths);
}

const listTogether = coalesced(async (_, paths: (readonly string[])[]) => {
  const distinct = [...new Set(paths.flat())];
  let listing = '';
  for (const args of listings(distinct)) {
    listing += await new Promise<string>((done) => {
      if (!ifPossible(() => children().execFile('ls', args, TOOL, (_, stdout) => done(stdout)))) done('');
    });
  }
  return markedIn(listing, distinct);
});

/** The same, with one `ls` for all writes that ask at once. The answer may name their paths too. */
export const withAcl = (paths: readonly string[]): Promise<ReadonlySet<string>> => listTogether('', paths);

/** Gives the open file the ACL of `source`, or takes away an inherited one if that has none. False if it cannot. */
export function copyAcl(source: string, fd: number): boolean {
  const args = ['--attributes-only', '--preserve=mode', '--', source, '/proc/self/fd/3'];
  const stdio = ['ignore' as const, 'ignore' as const, 'ignore' as const, fd];
  return ifPossible(() => children().spawnSync('cp', args, { ...TOOL, stdio }).status) === 0;
}
