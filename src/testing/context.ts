/** A context for calling one step directly. */
import { checkOptions, ANYTHING, OBJECT, type Rules } from '../document/basics/options.js';
import type { PathLike } from '../document/basics/types.js';
import { RUN_RULES } from '../migrate/text/options.js';
import { createPrompt } from '../migrate/text/prompt.js';
import type { Answers, MigrationContext, MigrationFs } from '../migrate/text/types.js';

export interface TestContextOverrides extends Partial<Pick<MigrationContext, 'from' | 'to' | 'dryRun' | 'files'>> {
  prompt?: Answers | undefined;
  fs?: Partial<MigrationFs> | undefined;
}

export interface TestMessage {
  kind: 'confirm' | 'choose' | 'text' | 'info' | 'warn';
  message: string;
  /** What `ctx.warn` was given. */
  path?: PathLike;
}

export interface TestContext extends MigrationContext {
  /** Every question and message so far, in order. */
  readonly messages: readonly TestMessage[];
}

const RULES: Rules<TestContextOverrides> = { ...RUN_RULES, from: ANYTHING, files: OBJECT };

/**
 * A `ctx` for unit tests. Unless overridden, `confirm` is true, `choose` takes the first choice and `text` its default;
 * every path exists, as an empty file.
 */
export function createTestContext(overrides: TestContextOverrides = {}): TestContext {
  const { from = 0, to = 1, dryRun = false, files = {}, prompt: given = {}, fs = {} } = checkOptions(overrides, RULES);
  const messages: TestMessage[] = [];
  const answers: Answers = {
    confirm(message, fallback) {
      messages.push({ kind: 'confirm', message });
      return given.confirm?.(message, fallback) ?? true;
    },
    choose(message, choices, fallback) {
      messages.push({ kind: 'choose', message });
      return given.choose ? given.choose(message, choices, fallback) : choices[0];
    },
    text(message, fallback) {
      messages.push({ kind: 'text', message });
      return given.text?.(message, fallback) ?? fallback;
    },
    info(message) {
      messages.push({ kind: 'info', message });
      given.info?.(message);
    },
    warn(message) {
      messages.push({ kind: 'warn', message });
      given.warn?.(message);
    },
  };
  return {
    from,
    to,
    dryRun,
    files,
    messages,
    prompt: createPrompt(answers, true, []),
    warn: (path, message) => void messages.push({ kind: 'warn', message, path }),
    fs: {
      exists: () => Promise.resolve(true),
      readFile: () => Promise.resolve(''),
      readdir: () => Promise.resolve([]),
      isDirectory: () => Promise.resolve(false),
      ...fs,
    },
  };
}
