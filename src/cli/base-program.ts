/** What `emend` shares with the scripts that `emend bundle` writes: the common flags, and the commands that upgrade. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import { messageOf } from '../document/basics/errors.js';
import { limitsOf } from '../document/basics/limits.js';
import type { Limits } from '../document/basics/types.js';
import { FORMAT_WORDS, formatOf } from '../formats/index.js';
import type { Call, Ending, PackedProject } from './call.js';
import type { Output } from './output.js';

type Loader = () => Promise<{ run: (call: never, ...args: never[]) => Promise<Ending> }>;

type AddCommand = (usage: string, summary: string, load: Loader, examples: string[]) => Command;

const FOOTER = `
A file named - is standard input; the result goes to standard output.
In place of several files, give folders or quoted patterns.

Exit codes:
  0  done
  1  an error, or --check or test found a difference
  2  bad usage, or invalid migrations
  3  a migration failed
  4  rollback blocked`;

export const HELP_COMMAND = ['help [command]', "show a command's arguments, with examples"] as const;

export const yes = () => new Option('-y, --yes', 'take the default answer to every question');
export const check = () =>
  new Option('--check', 'write nothing, list what is outdated, and exit with 1 if a file would change');
export const strict = () => new Option('--strict', 'exit with 1 if a migration reports what only the owner can fix');
const noBackup = () => new Option('--no-backup', 'keep no copy of the old file');

/** Gives a program the flags that every command takes, and its help. */
export function setUp(
  program: Command,
  output: Output,
  end: (ending: Ending) => void,
  examples: string[],
  packed?: PackedProject,
): AddCommand {
  const shown = (lines: string[]): string =>
    `\nExamples:\n${lines.map((line) => `  ${program.name()} ${line}`.trimEnd()).join('\n')}`;
  program
    .option('--format <name>', `${FORMAT_WORDS.join(', ')} (default: by the file's name and text)`, checked(formatName))
    .option('--dotted-keys', 'the keys of YAML and JSON nest at their dots')
    .option('--lists', 'repeated INI sections, a[0] in .properties and Python values of one item per line are lists')
    .option('--template', 'YAML is a Go or Jinja template')
    .option('--encoding <name>', 'for files that are neither UTF-8 nor UTF-16')
    .option('--limit <name=number>', `change one of ${Object.keys(limitsOf({})).join(', ')}`, addLimit)
    .option('--shared-lock', 'when writing, also take the lock of programs that use proper-lockfile')
    .option('-n, --dry-run', 'show what would change, and write nothing')
    .option('--json', 'print the result, or the error, as JSON')
    .option('-q, --quiet', 'print no messages but warnings and errors')
    .option('-v, --verbose', 'print every change, and stack traces')
    .configureHelp({ showGlobalOptions: true, subcommandTerm: (command) => command.name() })
    .showHelpAfterError('Add --help for usage.')
    .addHelpText('after', `${FOOTER}\n${shown(examples)}`)
    .exitOverride();

  return (usage, summary, load, own) => {
    const created = program.command(usage).description(summary);
    return created
      .addHelpText('after', shown(own.map((example) => `${created.name()} ${example}`)))
      .action(async () => {
        const { run } = await load();
        const call: Call = { flags: created.optsWithGlobals(), output, packed };
        end(await run(call as never, ...(created.processedArgs as never[])));
      });
  };
}

export function addUpgradeCommands(command: AddCommand): void {
  command('migrate [files...]', 'run the pending migrations', () => import('./commands/migrate.js'), [
    '--dry-run',
    'conf/*.toml',
    "services/ 'deploy/**/*.yaml' --check",
    '- --format yaml < old.yaml > new.yaml',
  ])
    .option('--to <version>', 'stop at this version')
    .addOption(check())
    .addOption(strict())
    .addOption(yes())
    .addOption(noBackup())
    .addOption(new Option('--rollback', 'the same as the command `rollback`').conflicts('check'));
  command('rollback [files...]', 'undo the last migration', () => import('./commands/rollback.js'), [
    'app.toml',
    '--to 2 --dry-run',
  ])
    .option('--to <version>', 'go back as far as this version')
    .addOption(yes())
    .addOption(noBackup());
  command('status [files...]', 'show the version, and what is pending', () => import('./commands/status.js'), [
    'app.toml',
    '--quiet || echo "out of date"',
  ]);
}

export function checked<T>(read: (text: string) => T): (text: string) => T {
  return (text) => {
    try {
      return read(text);
    } catch (error) {
      throw new InvalidArgumentError(messageOf(error));
    }
  };
}

function formatName(name: string): string {
  formatOf(undefined, { format: name });
  return name;
}

function addLimit(text: string, earlier: Partial<Limits> | undefined): Partial<Limits> {
  const names = Object.keys(limitsOf({}));
  const [, name = '', value] = /^(\w+)=(\d+)$/.exec(text) ?? [];
  if (names.includes(name)) return { ...earlier, [name]: Number(value) };
  throw new InvalidArgumentError(`Give one of ${names.join(', ')} and a whole number, as in maxDepth=500.`);
}
