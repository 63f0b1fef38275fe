import { createMigrator } from 'emend';

const migrator = createMigrator({ migrations: [{ to: 1, up: (doc) => doc.rename('*.host', 'hostname') }] });
const config = await migrator.load(process.argv[2]);
process.exitCode = config.version === 1 ? 0 : 1;
