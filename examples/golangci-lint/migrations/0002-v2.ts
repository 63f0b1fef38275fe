import { defineMigration } from 'emend';
import { upgradeExclusions } from './_exclusions.ts';
import { upgradeLinters } from './_linters.ts';
import { upgradeOutput } from './_output.ts';

/** Version 2 has none of these, and what should take their place is for the file's owner to say. */
const LEFT_TO_THE_OWNER = [
  'linters.fast',
  'linters.presets',
  'issues.include',
  'issues.exclude-case-sensitive',
  'issues.exclude-dirs-use-default',
  'issues.exclude-generated-strict',
  'output.format',
  'output.print-issued-lines',
  'output.print-linter-name',
  'run.skip-dirs',
  'run.skip-files',
  'severity.case-sensitive',
];

export default defineMigration({
  from: 0,
  to: '2', // quoted, as golangci-lint wants it
  description: 'golangci-lint v1 to v2',
  up(doc, { prompt }) {
    upgradeLinters(doc, prompt);
    upgradeExclusions(doc);
    upgradeOutput(doc);
    doc.rename('severity.default-severity', 'default');
    for (const path of LEFT_TO_THE_OWNER.filter((one) => doc.has(one))) {
      prompt.warn(`${path} does not exist in v2; see https://golangci-lint.run/docs/product/migration-guide`);
    }
  },
});
