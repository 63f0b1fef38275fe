/** Edits that are still unsaved when the process ends. With none, nothing of ours stays on `process`. */

const handlers = new Set<() => void>();

const runAll = (): void => handlers.forEach((handler) => handler());

/** The program's own exit handler may save, and so has to come first. */
const goLast = (): void => void process.off('exit', runAll).on('exit', runAll);

export function callAtExit(handler: () => void, isWanted: boolean): void {
  if (isWanted === handlers.has(handler)) return;
  if (isWanted) handlers.add(handler);
  else handlers.delete(handler);
  process.off('exit', runAll).off('beforeExit', goLast);
  if (handlers.size) process.on('exit', runAll).on('beforeExit', goLast);
}

/** `process.emitWarning` waits for the next tick, which never comes at exit. */
export function warnAtExit(message: string): void {
  process.emit('warning', Object.assign(new Error(message), { name: 'EmendWarning' }));
}
