import { test } from 'node:test';
import { type MigrationResult, createMigrator, defineMigration, openConfig, writeFileAtomic } from 'emend';
import { createTestContext, testGolden } from 'emend/testing';
import { parse } from 'emend/toml';

const step = defineMigration({
  to: 1,
  async up(doc, ctx) {
    const level: 'info' | 'debug' = await ctx.prompt.choose('Which level?', ['info', 'debug']);
    doc.set('log.level', level);
  },
});
const migrator = createMigrator({ migrations: [step] });

export async function start(): Promise<MigrationResult> {
  const config = await openConfig('app.toml', { migrator });
  config.on('error', (error) => console.error(error.code));
  await writeFileAtomic('copy.toml', async (out) => void out.write(config.toString()));
  return migrator.rollback('app.toml', { dryRun: true });
}

testGolden(test, { dir: 'golden', migrations: [step] });
step.up?.(parse(''), createTestContext());

// @ts-expect-error A migrator needs the version of each step.
createMigrator({ migrations: [{ up() {} }] });
// @ts-expect-error The folder of cases is missing.
testGolden(test, { migrations: [step] });
