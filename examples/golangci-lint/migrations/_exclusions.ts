import type { ConfigDocument } from 'emend';
import { join, updateNames } from './_lists.ts';

const RULES = 'linters.exclusions.rules';
const PATHS = 'linters.exclusions.paths';
const PRESETS = 'linters.exclusions.presets';
const GENERATED = 'linters.exclusions.generated';

export function upgradeExclusions(doc: ConfigDocument): void {
  keepOldDefaults(doc);

  for (const item of doc.find('issues.exclude[*]')) {
    doc.move(item, [...item, 'text']);
    doc.set([...item, 'path'], '(.+)\\.go$');
  }
  join(doc, 'issues.exclude-rules', RULES);
  join(doc, 'issues.exclude', RULES);
  for (const linters of doc.find(`${RULES}[*].linters`).reverse()) {
    updateNames(doc, linters);
    // A rule that names no linter would apply to them all.
    if (!doc.has(linters)) doc.remove(linters.slice(0, -1), { prune: true });
  }

  join(doc, 'issues.exclude-dirs', PATHS);
  join(doc, 'issues.exclude-files', PATHS);
  if (doc.has('formatters.enable')) {
    doc.set('formatters.exclusions.generated', doc.get(GENERATED));
    if (doc.has(PATHS)) doc.set('formatters.exclusions.paths', doc.get(PATHS));
  }
}

/** Version 1 excluded these unless told otherwise. Version 2 has to be told. */
function keepOldDefaults(doc: ConfigDocument): void {
  doc.move('issues.exclude-generated', GENERATED, { prune: true });
  doc.setDefault(GENERATED, 'lax');
  if (doc.get('issues.exclude-use-default') === false) {
    doc.remove('issues.exclude-use-default', { prune: true });
  } else {
    doc.move('issues.exclude-use-default', PRESETS, { prune: true });
    doc.set(PRESETS, ['comments', 'common-false-positives', 'legacy', 'std-error-handling']);
  }
}
