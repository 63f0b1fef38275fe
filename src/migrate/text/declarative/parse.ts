/** A migration file as a step. What runs its operations is loaded when it first runs. */
import { EmendError } from '../../../document/basics/errors.js';
import { formatPath } from '../../../document/paths/path.js';
import type { Migration, Version } from '../types.js';
import { type Flaw, type Operation, type Script, downsOf, inspect, lacksDown } from './inspect.js';
import { locateKey } from './locate.js';
import { NAMING_RULE, versionInName } from './names.js';
import type { Runner } from './run.js';
import { type Source, dataIn, sourceOf } from './source.js';

/**
 * One declarative migration from its text, for programs that are bundled. `name` is what its file would be called,
 * such as `0002-rename-host.toml`. Throws `INVALID_MIGRATION` for unknown operations, bad fields and the like.
 */
export function parseMigration(text: string, options: { name: string }): Migration {
  const name = options?.name;
  if (typeof text !== 'string' || typeof name !== 'string') {
    throw new EmendError('BAD_USAGE', "Give a migration's text and its name: parseMigration(text, { name })");
  }
  const to = versionInName(name);
  if (to === undefined) throw new EmendError('INVALID_MIGRATION', NAMING_RULE, { file: name });
  const source = sourceOf(name, text);
  const script = inspect(dataIn(source));
  const flaw = blockingFlaw(script, false);
  if (!flaw) return migrationOf(source, script, to, false);
  const where = flaw.at.length ? `${formatPath(flaw.at)}: ` : '';
  throw new EmendError('INVALID_MIGRATION', where + flaw.message, {
    file: name,
    path: flaw.at,
    ...locateKey(source, flaw.at),
  });
}

/** A migrable project may hold whatever migrable let through. */
export const blockingFlaw = ({ flaws }: Script, migrable: boolean): Flaw | undefined =>
  flaws.find(({ tolerance }) => !migrable || tolerance === 'refuse');

export function migrationOf(
  source: Source,
  { heading, operations }: Script,
  to: Version,
  migrable: boolean,
): Migration {
  let runner: Promise<Runner> | undefined;
  const running =
    (list: Operation[]): Migration['up'] =>
    async (doc, ctx) => {
      runner ??= import('./run.js').then(({ runnerOf }) => runnerOf(source, heading, migrable));
      return (await runner)(list, doc, ctx);
    };
  const { description, from, format, retire } = heading;
  const irreversible = heading.irreversible || operations.some(({ down }) => down === 'irreversible');
  // Half a way back would pass for a whole one. Without `down`, rollback has the undo record.
  const hasDown = !irreversible && !operations.some(lacksDown);
  return {
    ...(description !== undefined && { description }),
    ...(from !== undefined && { from }),
    ...(format !== undefined && !migrable && { format }),
    ...(retire !== undefined && !migrable && { retire }),
    to,
    up: running(operations),
    ...(hasDown && { down: running(operations.flatMap(downsOf).reverse()) }),
    ...(irreversible && { irreversible }),
    source: source.name,
  };
}
