/** Follows the tutorial as a reader does: saves each file that it shows, and types each command. */
import { expect } from 'vitest';
import { blocksIn, read } from '../docs/pages.js';
import { run, write } from './project.js';

/** A line of `...` stands for any lines. */
function patternOf(shown) {
  const lines = shown.split(/^/m).map((line) => (line === '...\n' ? '[^]*' : line.replace(/[^\w\s]/g, '\\$&')));
  return new RegExp(`^${lines.join('')}$`);
}

/** Resolves to the number of commands. */
export async function followTutorial(project) {
  let count = 0;
  for (const { language, title, code } of blocksIn(read('docs/tutorial.md'))) {
    if (title) write(project, { [title]: code });
    if (language !== 'console') continue;
    for (const [, command, shown] of code.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
      // Under CI, `emend test --update` writes nothing.
      const output = await run(project, 'sh', '-c', `exec 2>&1; unset CI; ${command}`);
      expect(output.replace(/ +$/gm, ''), command).toMatch(patternOf(shown));
      count++;
    }
  }
  return count;
}
