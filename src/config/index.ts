import type { LiveConfig, OpenConfigOptions } from './types.js';

export type * from './types.js';

/** Opens a config file for a running program to read, edit, save and follow, while its owner edits it too. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- without a schema, the shape is the caller's to know
export async function openConfig<T = any>(file: string, options: OpenConfigOptions<T> = {}): Promise<LiveConfig<T>> {
  return (await import('./open.js')).open(file, options);
}
