/** The command line of a script that `emend bundle` wrote. */
import { Command } from 'commander';
import { type CodeSteps, type Payload, projectOptionsOf } from '../bundle/runtime/payload.js';
import { HELP_COMMAND, addUpgradeCommands, setUp } from './base-program.js';
import { main } from './main.js';

export function runScript(payload: Payload, code: CodeSteps): Promise<void> {
  const { name, emendVersion, projectFile, reading, files } = payload;
  const options = projectOptionsOf(payload, code);
  return main((output, end) => {
    const program = new Command(name).description('Upgrade config files, and keep their comments.');
    const paths = Object.values(files);
    if (paths.length) program.description(`Upgrade ${paths.join(' and ')}, and keep the comments.`);
    program
      .option('--config-dir <folder>', 'where the usual config files are looked for (default: here)')
      .version(`${name}, made with Emend ${emendVersion}`);
    const file = paths.length ? '' : ' <file>';
    const examples = [`migrate${file} --dry-run`, `migrate${file}`, `rollback${file}`];
    addUpgradeCommands(setUp(program, output, end, examples, { projectFile, options }));
    // What the author gave as flags when bundling.
    for (const [flag, value] of Object.entries(reading)) program.setOptionValueWithSource(flag, value, 'default');
    return program.helpCommand(...HELP_COMMAND);
  });
}
