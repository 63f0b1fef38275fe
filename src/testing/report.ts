/** A report as text. */
import { join } from 'node:path';
import { styleText } from 'node:util';
import { describeStep } from '../migrate/text/history.js';
import type { ReportOptions, GoldenCaseResult, GoldenFailure, GoldenReport } from './types.js';
import { type Paint, visibleDiff, visibleLine } from './visible.js';

export const plain: Paint = (_, text) => text;

// The caller has decided on colour, and knows which stream the text is for.
const coloured: Paint = (style, text) => styleText(style, text, { validateStream: false });

const indented = (lines: string[]): string[] => lines.map((line) => line && `  ${line}`);

/** The text that `emend test` prints, with a final line end. */
export function formatReport(report: GoldenReport, options: ReportOptions = {}): string {
  const { colour = false, updateCommand = 'emend test --update' } = options;
  const paint = colour ? coloured : plain;
  const { cases, dir, updateRefused, unexercised } = report;
  if (!cases.length) return `${noCases(dir, updateCommand)}\n`;
  const blocks = [
    cases.flatMap((result) => caseLines(result, paint)),
    unexercisedLines(unexercised, paint),
    adviceLines(cases, updateRefused, updateCommand),
    [summary(cases, paint)],
  ];
  const texts = blocks.map((lines) => lines.join('\n').trimEnd());
  return `${texts.filter(Boolean).join('\n\n')}\n`;
}

export const noCases = (dir: string, updateCommand: string): string =>
  `There are no cases in ${dir}. Put an old config at ${join(dir, '<case>', 'input.<ext>')}, then run \`${updateCommand}\`.`;

function caseLines({ name, ok, failures, written }: GoldenCaseResult, paint: Paint): string[] {
  const title = ok ? `${paint('green', '✓')} ${name}` : `${paint('red', '✗')} ${paint('bold', name)}`;
  const notes = written.map((file) => paint('yellow', `updated ${file}`));
  return [title, ...indented([...notes, ...failureLines(failures, paint)])];
}

export function failureLines(failures: readonly GoldenFailure[], paint: Paint): string[] {
  // One fault tends to fail several respellings, and one input is enough to find it.
  const example = failures.find(({ respelled }) => respelled);
  return failures.flatMap((failure) => [
    ...failure.message.split('\n'),
    ...indented(visibleDiff(failure.diff ?? '', paint)),
    ...(failure === example ? respelledLines(example, paint) : []),
    '',
  ]);
}

function respelledLines({ respelled = {}, respelling }: GoldenFailure, paint: Paint): string[] {
  const listings = Object.entries(respelled).flatMap(([file, text]) => {
    const lines = text.replace(/\n$/, '').split('\n');
    const width = String(lines.length).length;
    const numbered = lines.map(
      (line, at) => `${paint('dim', `${String(at + 1).padStart(width)} |`)} ${visibleLine(line)}`,
    );
    return [paint('bold', `${file}, respelled`), ...numbered.map((line) => line.trimEnd())];
  });
  const advice = `If no user's file can look like this, put skip = ["${respelling}"] in case.toml.`;
  return indented([...listings, paint('dim', advice)]);
}

export function unexercisedLines({ steps, operations }: GoldenReport['unexercised'], paint: Paint): string[] {
  const names = [...steps.map((step) => `step ${describeStep(step)}`), ...operations];
  return names.length ? [paint('yellow', 'No case makes these change anything:'), ...indented(names)] : [];
}

export function adviceLines(cases: readonly GoldenCaseResult[], updateRefused: boolean, command: string): string[] {
  if (!cases.some(({ failures }) => failures.some(({ check }) => check === 'output'))) return [];
  const advice = `If the output is right, accept it with \`${command}\`.`;
  return updateRefused ? ['Nothing was written, because CI is set.', advice] : [advice];
}

function summary(cases: readonly GoldenCaseResult[], paint: Paint): string {
  const failed = cases.filter(({ ok }) => !ok).length;
  const written = cases.flatMap((result) => result.written).length;
  const parts = [
    failed && paint('red', `${failed} failed`),
    failed < cases.length && paint('green', `${cases.length - failed} passed`),
    written && paint('yellow', `${written} expected ${written > 1 ? 'files' : 'file'} updated`),
  ];
  return parts.filter(Boolean).join(', ');
}
