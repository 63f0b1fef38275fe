/** The commands, their arguments and their help. A command's code is loaded only when it runs. */
import { createRequire } from 'node:module';
import { Command, InvalidArgumentError, Option } from 'commander';
import { messageOf } from '../document/basics/errors.js';
import { limitsOf } from '../document/basics/limits.js';
import type { Limits } from '../document/basics/types.js';
import { FORMAT_WORDS, formatOf } from '../formats/index.js';
import { parseSelector } from '../migrate/text/declarative/selector.js';
import type { Call, Ending } from './call.js';
import type { Output } from './output.js';

type Loader = () => Promise<{ run: (call: never, ...args: never[]) => Promise<Ending> }>;

const FOOTER = `
A file named - is standard input; the result goes to standard output.
In place of several files, give folders or quoted patterns.

Exit codes:
  0  done
  1  an error, or --check or test found a difference
  2  bad usage, or invalid migrations
  3  a migration failed
  4  rollback blocked

Examples:
  emend init
  emend migrate app.toml --migrations migrations --dry-run
  emend set app.toml server.port 8080`;

const yes = () => new Option('-y, --yes', 'take the default answer to every question');
const check = () =>
  new Option('--check', 'write nothing, list what is outdated, and exit with 1 if a file would change');
const strict = () => new Option('--strict', 'exit with 1 if a migration reports what only the owner can fix');
const noBackup = () => new Option('--no-backup', 'keep no copy of the old file');
const prune = () => new Option('--prune', 'also remove the parents that this leaves empty');
const before = () => new Option('--before <key>', 'put the entry before this sibling').conflicts('after');
const after = () => new Option('--after <key>', 'put the entry after this sibling');
const position = () =>
  new Option('--position <place>', 'where a new entry goes if no sibling says (default: last)').choices([
    'first',
    'sorted',
    'last',
  ]);
const commented = () => new Option('--commented', 'also reach the settings that are commented out');
const documents = () =>
  new Option(
    '--documents <which>',
    "of a YAML stream: '*', an index, or a filter such as kind=Job (default: the first)",
  ).argParser(checked(parseSelector));
const ifExists = (keeping = 'keep it and drop the source') =>
  new Option('--if-exists <action>', `when the target exists: fail, replace it, ${keeping}, or merge`)
    .choices(['error', 'overwrite', 'keep', 'merge'])
    .default('error');

export function createProgram(output: Output, end: (ending: Ending) => void): Command {
  const { version } = createRequire(import.meta.url)('../../package.json') as { version: string };
  const program = new Command('emend')
    .description('Upgrade and edit TOML, YAML, JSON, HOCON, .env, .properties and INI files without losing a comment.')
    .option('-m, --migrations <folder>', 'the folder of migrations')
    .option('--config-dir <folder>', 'the folder that holds emend.toml or migrable.toml')
    .option('--version-key <path>', 'where a file holds its version (default: version)')
    .option('--format <name>', `${FORMAT_WORDS.join(', ')} (default: by the file's name and text)`, checked(formatName))
    .option('--dotted-keys', 'the keys of YAML and JSON nest at their dots')
    .option('--lists', 'repeated INI sections, a[0] in .properties and Python values of one item per line are lists')
    .option('--template', 'YAML is a Go or Jinja template')
    .option('--encoding <name>', 'for files that are neither UTF-8 nor UTF-16')
    .option('--limit <name=number>', 'change maxBytes, maxDepth or maxExpansion', addLimit)
    .option('-n, --dry-run', 'show what would change, and write nothing')
    .option('--json', 'print the result, or the error, as JSON')
    .option('-q, --quiet', 'print no messages but warnings and errors')
    .option('-v, --verbose', 'print every change, and stack traces')
    .version(version)
    .configureHelp({ showGlobalOptions: true, subcommandTerm: (command) => command.name() })
    .showHelpAfterError('Add --help for usage.')
    .addHelpText('after', FOOTER)
    .exitOverride();

  function command(usage: string, summary: string, load: Loader, examples: string[]): Command {
    const created = program.command(usage).description(summary);
    const lines = examples.map((example) => `  emend ${created.name()} ${example}`.trimEnd());
    return created.addHelpText('after', `\nExamples:\n${lines.join('\n')}`).action(async () => {
      const { run } = await load();
      const call: Call = { flags: created.optsWithGlobals(), output };
      end(await run(call as never, ...(created.processedArgs as never[])));
    });
  }

  program.commandsGroup('Upgrade files:');
  command('migrate [files...]', 'run the pending migrations', () => import('./commands/migrate.js'), [
    '--dry-run',
    'conf/*.toml --migrations migrations',
    "services/ 'deploy/**/*.yaml' --check",
    '- --format yaml < old.yaml > new.yaml',
  ])
    .option('--to <version>', 'stop at this version')
    .addOption(check())
    .addOption(strict())
    .addOption(yes())
    .addOption(noBackup())
    .addOption(new Option('--rollback', 'the same as `emend rollback`').conflicts('check'));
  command('rollback [files...]', 'undo the last migration', () => import('./commands/rollback.js'), [
    'app.toml',
    '--to 2 --dry-run',
  ])
    .option('--to <version>', 'go back as far as this version')
    .addOption(yes())
    .addOption(noBackup());
  command(
    'apply <migration> <files...>',
    'run one migration on files that have no version key',
    () => import('./commands/apply.js'),
    ['move-lint-settings.toml */pyproject.toml --dry-run'],
  )
    .addOption(check())
    .addOption(strict())
    .addOption(yes());
  command('status [files...]', 'show the version, and what is pending', () => import('./commands/status.js'), [
    'app.toml',
    '--quiet || echo "out of date"',
  ]);
  command(
    'sync-defaults <file> <new-defaults>',
    'add the settings that new defaults have and the file lacks',
    () => import('./commands/sync-defaults.js'),
    ['app.toml defaults-2.toml --previous defaults-1.toml'],
  ).option('--previous <old-defaults>', 'the defaults that the file started from, to merge three ways');

  program.commandsGroup('Write migrations:');
  command('init [file]', 'start a project, for a sample config or for yours', () => import('./commands/init.js'), [
    '',
    'app.yaml',
    'deny.toml --no-version',
  ]).option('--no-version', 'the configs get no version key: every migration runs each time');
  command('new <name>', 'write the skeleton of the next migration', () => import('./commands/new.js'), [
    'rename-host',
    'split-address --type ts',
  ])
    .addOption(
      new Option('--type <extension>', 'the kind of file (default: that of the latest migration)').choices([
        'toml',
        'yaml',
        'ts',
        'js',
        'mjs',
      ]),
    )
    .option('--to <version>', 'its version (default: the next whole number)')
    .addOption(new Option('--next', 'stage it in next/, to be given a version by `emend merge`').conflicts('to'));
  command('merge <version>', 'join the migrations staged in next/ into one', () => import('./commands/merge.js'), [
    '1.4.0',
  ]);
  command('validate', 'check the migrations without running them', () => import('./commands/validate.js'), [
    '--migrations migrations',
  ]);
  command('test [folder]', 'run the golden cases', () => import('./commands/test.js'), ['', 'golden --update']).option(
    '-u, --update',
    'write what the migrations give as the expected files',
  );

  program.commandsGroup('Read and edit one file:');
  command('get <file> [path]', 'print a value', () => import('./commands/get.js'), [
    'app.toml server.port',
    "compose.yaml 'services.*.image'",
    "k8s.yaml '..containers[name=web].image' --documents kind=Deployment",
  ])
    .option('--default <text>', 'print this where there is no such value')
    .addOption(documents());
  command('set <file> <path> <value>', 'write a value', () => import('./commands/set.js'), [
    'app.toml server.port 8080',
    "app.toml server.hosts '[a, b]' --comment 'Tried in order'",
    'app.toml build 1.10 --string',
  ])
    .addOption(new Option('-s, --string', 'the value is text, whatever it looks like').conflicts('raw'))
    .option('--raw', "the value is source text in the file's format, such as 0o644")
    .option('--comment <text>', 'write this above the entry, unless it has a comment')
    .addOption(before())
    .addOption(after())
    .addOption(position())
    .addOption(documents());
  command('remove <file> <path>', 'remove an entry', () => import('./commands/remove.js'), [
    'app.toml server.legacy --prune',
  ])
    .addOption(prune())
    .option('--keep-comments', 'leave its comments where it stood')
    .addOption(documents());
  command('rename <file> <path> <key>', 'give an entry another key, in place', () => import('./commands/rename.js'), [
    'app.toml server.host hostname --commented',
  ])
    .addOption(ifExists())
    .addOption(commented())
    .addOption(documents());
  command('move <file> <from> <to>', 'move an entry, with its comments', () => import('./commands/move.js'), [
    'pyproject.toml tool.ruff.select tool.ruff.lint.select',
  ])
    .addOption(ifExists())
    .addOption(prune())
    .addOption(commented())
    .addOption(before())
    .addOption(after())
    .addOption(position())
    .addOption(documents());
  command(
    'copy <file> <from> <to>',
    'write an entry again, with its tag, spelling and comments',
    async () => ({ run: (await import('./commands/move.js')).copy }),
    ['app.yaml profiles.default profiles.staging'],
  )
    .addOption(ifExists('keep it'))
    .addOption(before())
    .addOption(after())
    .addOption(position())
    .addOption(documents());

  command(
    'convert <old-file> <new-file>',
    'write a file anew in another format, with its comments',
    () => import('./commands/convert.js'),
    ['app.yml app.toml', 'app.toml - --to yaml'],
  ).option('--to <format>', "the new file's format (default: by extension)");

  return program.helpCommand('help [command]', "show a command's arguments, with examples");
}

function checked<T>(read: (text: string) => T): (text: string) => T {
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
