// Runs a scenario with a fault at the nth file system call.
//   kill <scenario> <folder> <n>   dies of SIGKILL before the nth call that changes anything; n may also be
//                                  `before <name>`, the rename onto that file, or `at the end`, after all renames
//   once|lasting <scenario> <root> for each n, in its own copy of <root>/start, fails that call or all from it on
import fs from 'node:fs';
import { join } from 'node:path';
import { commitFiles } from '../../../build/storage/commit.js';
import { writeFileAtomic, writeFileAtomicSync, writeFilesAtomic } from '../../../build/storage/index.js';
import { currentOwner } from '../../../build/storage/owner.js';
import { readSnapshotSync } from '../../../build/storage/sync.js';

const scenarios = {
  one: (at) => writeFileAtomic(at('a.toml'), 'new a'),
  sync: (at) => writeFileAtomicSync(at('a.toml'), 'new a'),
  two: (at) => writeFilesAtomic({ [at('a.toml')]: 'new a', [at('sub/b.toml')]: 'new b' }),
  mixed: (at) =>
    commitFiles([
      { file: at('sub/b.toml'), data: null },
      { file: at('a.toml'), data: 'new a', backup: 'v1' },
      { file: at('a.undo'), data: 'undo', companionOf: at('a.toml') },
    ]),
  read: (at) => readSnapshotSync(at('a.toml')),
};

const [kind, scenario, root, killAt] = process.argv.slice(2);
const CHANGING = /^(link|mkdir|rmdir|rename|unlink|write|writeFile|ftruncate)(Sync)?$/;
const CALLS =
  /^(access|close|fchmod|fchown|fstat|fsync|ftruncate|link|lstat|mkdir|open|read|readFile|readdir|readlink|rename|rmdir|stat|unlink|utimes|write|writeFile)(Sync)?$/;

/** Given a call, says whether it fails. */
let fails;
const wrap = (name, real) =>
  function (...args) {
    if (!fails?.(name, args)) return real.apply(this, args);
    const error = Object.assign(new Error(`EIO: injected, ${name}`), { code: 'EIO' });
    if (name.endsWith('Sync')) throw error;
    process.nextTick(args.at(-1), error);
  };
for (const name of Object.keys(fs)) if (CALLS.test(name)) fs[name] = wrap(name, fs[name]);
fs.realpathSync.native = wrap('realpathSync', fs.realpathSync.native);

let calls = 0;
if (kind === 'kill') {
  const isDue = (name, args) => {
    if (killAt === 'at the end') return name === 'unlinkSync' && args[0].endsWith('-transaction');
    if (killAt.startsWith('before ')) return name === 'renameSync' && args[1].endsWith(killAt.slice('before '.length));
    return (CHANGING.test(name) || (name === 'openSync' && args[1] === 'wx')) && ++calls === Number(killAt);
  };
  fails = (name, args) => void (isDue(name, args) && process.kill(process.pid, 'SIGKILL'));
  await scenarios[scenario]((name) => join(root, name));
} else {
  process.removeAllListeners('warning');
  // The process learns who it is only once, so a fault there would reach into every later round.
  currentOwner();
  const outcomes = [];
  for (let n = 1; calls >= n - 1; n++) {
    const folder = join(root, String(n));
    fs.cpSync(join(root, 'start'), folder, { recursive: true });
    calls = 0;
    fails = () => (kind === 'once' ? ++calls === n : ++calls >= n);
    let error;
    try {
      await scenarios[scenario]((name) => join(folder, name));
    } catch ({ name, code }) {
      error = { name, code };
    }
    fails = undefined;
    outcomes.push({ folder, error });
  }
  console.log(JSON.stringify(outcomes));
}
