/** Which steps and declarative operations the cases made change something. */
import { stepOf } from '../migrate/text/history.js';
import type { Project } from '../migrate/text/project.js';
import type { Outcome } from '../migrate/text/run.js';
import type { Migration } from '../migrate/text/types.js';
import type { GoldenReport } from './types.js';

interface Tally {
  changed: boolean;
  /** Whether each operation ever changed something, by label. */
  operations: Map<string, boolean>;
}

export class Coverage {
  private readonly tallies = new Map<Migration, Tally>();

  constructor(private readonly project: Project) {
    for (const { migration } of project.history.steps) {
      this.tallies.set(migration, { changed: false, operations: new Map() });
    }
  }

  add({ from, to, steps }: Outcome): void {
    if (!steps.length) return;
    const route = this.project.history.route(from, to);
    steps.forEach(({ changed, operations = [] }, index) => {
      const tally = this.tallies.get(route[index]!.migration)!;
      // A step that only warns has done its work too.
      tally.changed ||= changed || operations.some((operation) => operation.changed);
      for (const { label, changed } of operations) tally.operations.set(label, tally.operations.get(label) || changed);
    });
  }

  get unexercised(): GoldenReport['unexercised'] {
    // A version that is only a default file has nothing of the author's to test.
    const written = new Set(this.project.options.migrations);
    const idleSteps = this.project.history.steps.filter(
      ({ migration }) => written.has(migration) && !this.tallies.get(migration)!.changed,
    );
    const operations = [...this.tallies.values()].flatMap((tally) => (tally.changed ? [...tally.operations] : []));
    return {
      steps: idleSteps.map(stepOf),
      operations: operations.filter(([, changed]) => !changed).map(([label]) => label),
    };
  }
}
