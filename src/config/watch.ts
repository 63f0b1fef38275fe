/**
 * Watching by `stat`. Change events follow an inode or a folder, and lose the file when a symlink above it is swapped;
 * network and container mounts send none. A path's status has neither gap.
 */
import { stat } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';

/** A file that never comes to rest is read after this many looks all the same. */
const MAX_RESTLESS_LOOKS = 10;

/** Calls `onChange` when the file has changed and then stayed the same for one interval, and once at the start. */
export async function watch(
  file: string,
  interval: number,
  signal: AbortSignal,
  onChange: () => Promise<void>,
): Promise<void> {
  let reported: string | undefined;
  let previous = await statusOf(file);
  let restlessLooks = 0;
  while (await sleep(interval, true, { signal }).catch(() => false)) {
    const status = await statusOf(file);
    restlessLooks = status === previous ? 0 : (restlessLooks + 1) % MAX_RESTLESS_LOOKS;
    previous = status;
    if (status === reported || restlessLooks > 0 || signal.aborted) continue;
    reported = status;
    await onChange();
  }
}

const statusOf = (file: string): Promise<string> =>
  stat(file, { bigint: true }).then(
    ({ dev, ino, size, mtimeNs, ctimeNs }) => [dev, ino, size, mtimeNs, ctimeNs].join(),
    (error: NodeJS.ErrnoException) => String(error.code),
  );
