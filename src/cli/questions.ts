/** Who answers the questions of interactive steps. */
import type { Answers, Migration } from '../migrate/text/types.js';
import type { Call } from './call.js';

export class Questions {
  /** Whether someone may be asked, so that files must take turns. */
  readonly areOnTerminal: boolean;
  /** Ctrl+C at a question ends the whole command, where a step that aborts ends only its file. */
  wasCancelled = false;
  private readonly takeDefaults: boolean;

  constructor(
    private readonly call: Call<{ yes?: boolean; check?: boolean }>,
    migrations: readonly Migration[],
  ) {
    this.takeDefaults = !!(call.flags.yes || call.flags.check);
    const hasTerminal = !!process.stdin.isTTY && !!process.stderr.isTTY;
    this.areOnTerminal = hasTerminal && !this.takeDefaults && migrations.some(({ interactive }) => interactive);
  }

  /** With no answers, the runner fails at once if a pending step is interactive, and says why. */
  answersFor(file: string): Answers | undefined {
    if (!this.areOnTerminal) return this.takeDefaults ? {} : undefined;
    let isIntroduced = false;
    const ask = async <T>(question: (terminal: Required<Answers>) => T): Promise<Awaited<T>> => {
      const { terminalAnswers } = await import('../migrate/files/terminal.js');
      if (!isIntroduced) this.call.output.say(`Questions about ${file}:`);
      isIntroduced = true;
      try {
        return await question(terminalAnswers as Required<Answers>);
      } catch (error) {
        this.wasCancelled = true;
        throw error;
      }
    };
    return {
      confirm: (...question) => ask((terminal) => terminal.confirm(...question)),
      choose: (...question) => ask((terminal) => terminal.choose(...question)),
      text: (...question) => ask((terminal) => terminal.text(...question)),
    };
  }
}
