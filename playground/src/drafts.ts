/** What was typed over each example. It outlasts a reload but not the tab, since a pasted config may hold secrets. */
import type { Job } from './types.js';

const KEY = 'emend-playground';

function stored(): [string, Job][] {
  try {
    return Object.entries(JSON.parse(sessionStorage.getItem(KEY) ?? '{}') as Record<string, Job>);
  } catch {
    return [];
  }
}

export class Drafts {
  private readonly jobs = new Map(stored());

  get(id: string): Job | undefined {
    return this.jobs.get(id);
  }

  set(id: string, job: Job | undefined): void {
    if (job) this.jobs.set(id, job);
    else this.jobs.delete(id);
    try {
      sessionStorage.setItem(KEY, JSON.stringify(Object.fromEntries(this.jobs)));
    } catch {
      // Storage is full or forbidden. The drafts then last as long as the page.
    }
  }
}
