import { parseArgs } from 'node:util';
import { EmendError, createMigrator } from 'emend';
import { migrations } from './migrations.mjs';

// What a first start writes, already at the latest version.
const defaults = `[greeting]
name = "world"
shout = false
# Also tell the time
clock = false
`;

const { values } = parseArgs({
  options: { config: { type: 'string', default: 'greet.toml' }, yes: { type: 'boolean' } },
});

try {
  // With `prompt: {}`, questions take their default answers and are not asked on the terminal.
  const options = values.yes ? { prompt: {} } : {};
  const { greeting } = await createMigrator({ migrations, defaults }).load(values.config, options);
  const { name = 'world', shout = false, clock = false } = greeting ?? {};
  const text = `Hello, ${name}!${clock ? ` It is ${new Date().toLocaleTimeString()}.` : ''}`;
  console.log(shout ? text.toUpperCase() : text);
} catch (error) {
  if (!(error instanceof EmendError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
