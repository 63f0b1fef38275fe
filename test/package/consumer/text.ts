import { type Finding, migrateText, parseMigration } from 'emend/text';

const migrations = [parseMigration('operations: []', { name: '1.yaml' })];

export const notices: Promise<Finding[]> = migrateText('a: 1\n', { migrations, format: 'yaml' }).then(
  (result) => result.notices,
);
