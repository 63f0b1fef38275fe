/** Runs one command line, and turns however it ends into output and an exit code. */
import { Console } from 'node:console';
import { type Command, CommanderError } from 'commander';
import { EmendError } from '../document/basics/errors.js';
import type { Ending } from './call.js';
import { EXIT, errorJson, exitCodeOf } from './failure.js';
import type { Flags } from './flags.js';
import { Output } from './output.js';

type CreateProgram = (output: Output, end: (ending: Ending) => void) => Command;

/** Takes over the process, and ends it. */
export async function main(createProgram: CreateProgram): Promise<void> {
  // What a migration logs must not end up in a diff, in JSON or in a piped config.
  globalThis.console = new Console(process.stderr);

  await run(createProgram, process.argv.slice(2));

  // A timer or a socket that a migration left open must not keep the command running.
  for (const stream of [process.stdout, process.stderr]) await new Promise((flushed) => stream.write('', flushed));
  setImmediate(() => process.exit());
}

async function run(createProgram: CreateProgram, argv: string[]): Promise<void> {
  const output = new Output(() => program.opts<Flags>());
  let hasEnded = false;

  function end({ exitCode = EXIT.done, json }: Ending): void {
    if (json && !hasEnded) output.json({ ok: exitCode === EXIT.done, ...json });
    hasEnded = true;
    process.exitCode ||= exitCode;
  }

  function fail(error: unknown): void {
    output.error(error);
    end({ exitCode: exitCodeOf(error), json: { error: errorJson(error) } });
  }

  // A migration is other people's code: it may throw from a timer, or wait for ever.
  process.on('uncaughtException', (error) => {
    fail(error);
    process.exit();
  });
  process.on('beforeExit', () => {
    if (hasEnded) return;
    fail(new EmendError('MIGRATION_FAILED', 'A migration waits for something that can no longer happen'));
  });

  const program = createProgram(output, end);
  try {
    await program.parseAsync(argv, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) return fail(error);
    if (error.exitCode === 0) return end({});
    // The error may have come before the flag was read.
    if (argv.includes('--json')) program.setOptionValue('json', true);
    // Commander has printed its message, or the help where no command was given.
    const reason = error.code === 'commander.help' ? 'Give a command' : error.message.replace(/^error: /, '');
    end({ exitCode: EXIT.usage, json: { error: errorJson(new EmendError('BAD_USAGE', reason)) } });
  }
}
