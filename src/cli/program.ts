/** The commands, their arguments and their help. A command's code is loaded only when it runs. */
import { createRequire } from 'node:module';
import { Command, Option } from 'commander';
import { parseSelector } from '../migrate/text/declarative/selector.js';
import { HELP_COMMAND, addUpgradeCommands, check, checked, setUp, strict, yes } from './base-program.js';
import type { Ending } from './call.js';
import type { Output } from './output.js';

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
    .option('--program-version <version>', "the program's own version; a file stamped with it is not too new")
    .version(version);
  const command = setUp(program, output, end, [
    'init',
    'migrate app.toml --migrations migrations --dry-run',
    'set app.toml server.port 8080',
  ]);

  program.commandsGroup('Upgrade files:');
  addUpgradeCommands(command);
  command(
    'apply <migration> <files...>',
    'run one migration on files that have no version key',
    () => import('./commands/apply.js'),
    ['move-lint-settings.toml */pyproject.toml --dry-run'],
  )
    .addOption(check())
    .addOption(strict())
    .addOption(yes());
  command(
    'sync-defaults <file> <new-defaults>',
    'add the settings that new defaults have and the file lacks',
    () => import('./commands/sync-defaults.js'),
    ['app.toml defaults-2.toml --previous defaults-1.toml'],
  )
    .option('--previous <old-defaults>', 'the defaults that the file started from, to merge three ways')
    .option('--merge-lists', 'merge the items of a list that both you and the defaults have changed');

  program.commandsGroup('Write migrations:');
  command('init [file]', 'start a project, for a sample config or for yours', () => import('./commands/init.js'), [
    '',
    'app.yaml',
    'app.yaml --defaults default.yaml',
    'deny.toml --no-version',
  ])
    .option('--no-version', 'the configs get no version key: every migration runs each time')
    .option('--defaults <file>', 'the default file that the program ships today; each release then brings its own');
  command(
    'new <name>',
    'write the next migration: from two files, or as a skeleton',
    () => import('./commands/new.js'),
    [
      'server-table --defaults config.yaml',
      'server-table --between old.yaml new.yaml',
      'rename-host',
      'split-address --type ts',
    ],
  )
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
    .option('--between <files...>', 'write the operations that lead from an old file to a new one')
    .addOption(
      new Option(
        '--defaults <file>',
        'store this as the next default file, and write what a merge cannot do',
      ).conflicts(['between', 'next']),
    )
    .option('-y, --yes', 'ask nothing: write each guess, with a comment')
    .addOption(new Option('--next', 'stage it in next/, to be given a version by `emend merge`').conflicts('to'));
  command('merge <version>', 'join the migrations staged in next/ into one', () => import('./commands/merge.js'), [
    '1.4.0',
  ]);
  command(
    'validate',
    'check the migrations, and that they fit the default files',
    () => import('./commands/validate.js'),
    ['--migrations migrations'],
  );
  command('notes', "print the config's part of the release notes, in Markdown", () => import('./commands/notes.js'), [
    '',
    '--from 1.2.0 --to 2.0.0',
  ])
    .option('--from <version>', 'the release to start after (default: the one before --to)')
    .option('--to <version>', 'the release to describe (default: the latest)');
  command('test [folder]', 'run the golden cases', () => import('./commands/test.js'), ['', 'golden --update']).option(
    '-u, --update',
    'write what the migrations give as the expected files',
  );
  command(
    'bundle <file>',
    'write the migrations and the engine as one file, for users who have no Emend',
    () => import('./commands/bundle.js'),
    ['upgrade.mjs --name shed-upgrade', 'upgrade.html --name Shed', 'upgrade.js --as module'],
  )
    .addOption(
      new Option('--as <kind>', 'default: script for .mjs, page for .html').choices(['script', 'page', 'module']),
    )
    .option('--name <name>', "the script's command, or the program that the page names (default: the file's name)");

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
    'diff <old-file> <new-file>',
    'list what differs between two files, by path',
    () => import('./commands/diff.js'),
    ['values-1.yaml values-2.yaml', 'app.yml app.toml --check'],
  )
    .option('--comments', 'also compare comments, and the settings that are commented out')
    .option('--check', 'exit with 1 if there is a difference');
  command(
    'convert <old-file> <new-file>',
    'write a file anew in another format, with its comments',
    () => import('./commands/convert.js'),
    ['app.yml app.toml', 'app.toml - --to yaml'],
  ).option('--to <format>', "the new file's format (default: by extension)");

  return program.helpCommand(...HELP_COMMAND);
}
