/**
 * Keeps this thread's claims fresh, which is all that other hosts can see of it, and gives them up at a normal exit.
 * Signals are the host program's: the claims of a killed process are cleared by the next one that meets them.
 */
import { type Claim, STALE_AFTER } from './claim.js';

const living = new Set<Claim>();
let timer: NodeJS.Timeout | undefined;

const beat = () => living.forEach((claim) => claim.refresh());
const releaseAll = () => [...living].reverse().forEach((claim) => claim.release());

/** Returns what ends it. With no claim left, nothing of ours stays on `process`. */
export function keepAlive(claim: Claim): () => void {
  if (living.size === 0) {
    timer = setInterval(beat, STALE_AFTER / 10).unref();
    process.on('exit', releaseAll);
  }
  living.add(claim);
  return () => {
    if (!living.delete(claim) || living.size > 0) return;
    clearInterval(timer);
    process.off('exit', releaseAll);
  };
}
