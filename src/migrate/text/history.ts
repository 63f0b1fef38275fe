/** A project's migrations as routes between versions. */
import { EmendError, type ErrorDetails } from '../../document/basics/errors.js';
import { checkOptions } from '../../document/basics/options.js';
import { MIGRATION_RULES } from './options.js';
import type { Migration, Step, Version } from './types.js';
import { compareVersions, parseVersion, sameVersion } from './version.js';

export interface PlannedStep extends Step {
  migration: Migration;
}

export const describeStep = ({ from, to, description }: Step): string =>
  `${from} → ${to}${description ? ` (${description})` : ''}`;

/** A step as callers see it. */
export const stepOf = ({ from, to, description }: Step): Step => ({ from, to, ...(description && { description }) });

const shown = (value: unknown): string =>
  typeof value === 'string' ? JSON.stringify(value) : value && typeof value === 'object' ? 'This' : String(value);

export class History {
  /** In order of `to`, and shortcuts first. */
  readonly steps: readonly PlannedStep[];
  /** The version of a file that has none. */
  readonly zero: Version;
  readonly latest: Version;

  constructor(migrations: readonly Migration[]) {
    const given: unknown = migrations;
    if (!Array.isArray(given)) throw new EmendError('BAD_USAGE', '`migrations` must be a list');
    const targets = migrations.map(targetOf).sort(compareVersions);
    this.zero = typeof targets[0] === 'string' ? '0.0.0' : 0;
    this.latest = targets.at(-1) ?? this.zero;
    this.steps = migrations
      .map((migration) => this.stepFor(migration, targets))
      .sort((a, b) => compareVersions(a.to, b.to) || compareVersions(a.from, b.from));
    this.steps.forEach((step, index) => {
      const twin = this.steps[index - 1];
      if (!twin || !sameVersion(twin.to, step.to) || !sameVersion(twin.from, step.from)) return;
      const also = twin.migration.source ? `; the other is ${twin.migration.source}` : '';
      const reason = `Two migrations lead from ${step.from} to ${step.to}${also}`;
      throw new EmendError('NO_PATH', reason, { file: step.migration.source });
    });
  }

  private stepFor(migration: Migration, targets: readonly Version[]): PlannedStep {
    const details = { file: migration.source };
    const to = this.version(migration.to, details);
    const before = typeof to === 'number' ? to - 1 : targets.findLast((other) => compareVersions(other, to) < 0);
    const from = migration.from === undefined ? (before ?? this.zero) : this.version(migration.from, details);
    if (compareVersions(from, to) >= 0 || compareVersions(to, this.zero) <= 0) {
      throw new EmendError(
        'INVALID_MIGRATION',
        `A migration leads up from 0 or later, not from ${from} to ${to}`,
        details,
      );
    }
    return { ...stepOf({ from, to, description: migration.description }), migration };
  }

  /** `value` as a version of this project's kind. */
  version(value: unknown, details: ErrorDetails = {}): Version {
    const version = parseVersion(value);
    if (version === 0) return this.zero;
    if (version !== undefined && (typeof version === typeof this.zero || this.latest === 0)) return version;
    const kind = this.zero === 0 ? 'whole numbers, such as 2' : 'semver strings, such as "1.2.0"';
    throw new EmendError('BAD_VERSION', `${shown(value)} is not a version: here they are ${kind}`, details);
  }

  tooNew(version: Version, details: ErrorDetails): EmendError {
    const reason = `The config is at version ${version}, but the latest that is known here is ${this.latest}; update the program`;
    return new EmendError('TOO_NEW', reason, details);
  }

  /** The fewest steps from one version up to another. */
  route(from: Version, to: Version, details: ErrorDetails = {}): PlannedStep[] {
    const routes = [{ at: from, steps: [] as PlannedStep[] }];
    for (const { at, steps } of routes) {
      if (sameVersion(at, to)) return steps;
      for (const step of this.steps.filter((one) => startsAt(one, at)).reverse()) {
        const isNew = compareVersions(step.to, to) <= 0 && !routes.some((route) => sameVersion(route.at, step.to));
        if (isNew) routes.push({ at: step.to, steps: [...steps, { ...step, from: at }] });
      }
    }
    const farthest = routes
      .map(({ at }) => at)
      .sort(compareVersions)
      .at(-1)!;
    const cause =
      compareVersions(from, to) > 0
        ? 'going back takes a rollback'
        : `no migration leads on from ${farthest} towards it`;
    throw new EmendError('NO_PATH', `There is no way from version ${from} to ${to}: ${cause}`, details);
  }

  /** The migration that makes this step, if it is still known. */
  find({ from, to }: Step): PlannedStep | undefined {
    return this.steps.findLast((step) => sameVersion(step.to, to) && startsAt(step, from));
  }

  /** The versions, past the first, at which a file would be stuck. */
  gaps(): Version[] {
    const ends = new Set(this.steps.map(({ to }) => to));
    return [...ends].filter((end) => !sameVersion(end, this.latest) && !this.steps.some((step) => startsAt(step, end)));
  }
}

/** Most releases need no migration, so a semver step with no `from` also takes the versions since the one before. */
function startsAt({ from, to, migration }: PlannedStep, version: Version): boolean {
  const order = compareVersions(from, version);
  return (
    order === 0 ||
    (order < 0 && typeof to === 'string' && migration.from === undefined && compareVersions(version, to) < 0)
  );
}

/** A slip such as `irreversable` would otherwise keep a secret in the undo record. */
export function checkFields(migration: Partial<Migration>, file: string | undefined): void {
  try {
    // A copy, since a class with static members is a migration too. `source` is Emend's own.
    checkOptions({ ...migration, source: undefined }, MIGRATION_RULES);
  } catch (error) {
    const name = file ? 'this migration' : `the migration to ${shown(migration.to)}`;
    throw new EmendError('BAD_USAGE', `In ${name}: ${(error as EmendError).reason}`, { file });
  }
}

function targetOf(migration: Migration): Version {
  const details = { file: migration?.source };
  const work = migration?.up ?? migration?.upText;
  if ((work === undefined ? !migration?.format : typeof work !== 'function') || (migration.up && migration.upText)) {
    throw new EmendError('INVALID_MIGRATION', 'A migration needs one function, `up` or `upText`', details);
  }
  checkFields(migration, migration.source);
  const to = parseVersion(migration.to);
  if (to !== undefined) return to;
  throw new EmendError(
    'BAD_VERSION',
    `A migration's \`to\` is a whole number or a semver string, not ${shown(migration.to)}`,
    details,
  );
}
