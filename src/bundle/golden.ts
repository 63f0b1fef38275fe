/** Runs golden cases through a bundle: it must give what is expected, and take that back. */
import { join } from 'node:path';
import { types } from 'node:util';
import { messageOf } from '../document/basics/errors.js';
import { formatOf, nameOfFormat } from '../formats/index.js';
import { readingOf } from '../formats/reading.js';
import { parseRecord } from '../migrate/text/rollback/undo-record.js';
import { type Texts, mapValues } from '../migrate/text/texts.js';
import type { FileResult } from '../migrate/text/types.js';
import type { ReadOptions } from '../storage/types.js';
import { type GoldenCase, caseNames, readCase } from '../testing/case.js';
import { checkError } from '../testing/checks/error.js';
import { describeMismatch, mismatches } from '../testing/checks/output.js';
import { answersFrom, fsFrom } from '../testing/stand-ins.js';
import { diffOfTexts } from '../testing/trial.js';
import type { GoldenCaseResult, GoldenFailure } from '../testing/types.js';
import type { Api, ApiOptions } from './runtime/api.js';

export async function readCases(dir: string, options: ReadOptions): Promise<Map<string, GoldenCase>> {
  const cases = new Map<string, GoldenCase>();
  for (const name of caseNames(dir)) cases.set(name, await readCase(join(dir, name), options));
  return cases;
}

/** Without `hasFiles`, steps see no other files, as they will not in a page. */
export async function runCases(
  api: Api,
  cases: ReadonlyMap<string, GoldenCase>,
  hasFiles: boolean,
): Promise<GoldenCaseResult[]> {
  const results: GoldenCaseResult[] = [];
  for (const [name, golden] of cases) {
    const failures = await failuresOf(api, golden, hasFiles);
    results.push({ name, ok: !failures.length, failures, respellings: [], written: [] });
  }
  return results;
}

/** The arguments that hand a config to a bundle. */
function argumentsFor(texts: Texts): [Parameters<Api['upgrade']>[0], ApiOptions] {
  const [only, other] = Object.values(texts);
  if (!other) return [only!.text ?? null, { file: only!.file, format: nameOfFormat(only!.format) }];
  return [mapValues(texts, ({ text }) => text ?? null), { file: mapValues(texts, ({ file }) => file!) }];
}

async function failuresOf(api: Api, golden: GoldenCase, hasFiles: boolean): Promise<GoldenFailure[]> {
  const { texts, settings } = golden;
  const { to, error, answers = {}, files = {}, skip = [] } = settings;
  // Bytes are refused before they are text, and a bundle is handed only the text.
  if (error !== undefined && Object.values(golden.files).some(({ input }) => input.standIns)) return [];
  const shared = { ...readingOf(settings), prompt: answersFrom(answers), ...(hasFiles && { fs: fsFrom(files) }) };
  const [input, options] = argumentsFor(texts);

  let result;
  try {
    result = await api.upgrade(input, { ...shared, ...options, to });
  } catch (thrown) {
    return checkError(adopted(thrown), error);
  }
  if (error !== undefined) return [{ check: 'run', message: `The error "${error}" is expected, but there is none` }];
  const after = textsAfter(texts, result.files);
  const wrong = (await mismatches(golden, after)).map(describeMismatch);
  if (wrong.length || skip.includes('rollback') || isIrreversible(result.undo)) return wrong;

  try {
    const [output, named] = argumentsFor(after);
    const back = await api.rollback(output, result.undo, { ...shared, ...named });
    const diff = diffOfTexts(texts, textsAfter(after, back.files));
    return diff ? [{ check: 'rollback', message: 'Rollback (+) does not give the input (-) back', diff }] : [];
  } catch (thrown) {
    return [{ check: 'rollback', message: `Rollback fails: ${messageOf(adopted(thrown))}` }];
  }
}

function textsAfter(before: Texts, files: Record<string, FileResult>): Texts {
  return mapValues(before, (source, key) => {
    // A lone file has the key that the project gives it.
    const { text, file, format, changed, removed } = files[key] ?? Object.values(files)[0]!;
    if (!changed) return source;
    return {
      ...source,
      text: removed ? undefined : text,
      file,
      format: format ? formatOf(undefined, { format }) : source.format,
    };
  });
}

function isIrreversible(undo: string): boolean {
  const record = parseRecord(undo);
  return typeof record !== 'string' && record.steps.some(({ irreversible }) => irreversible);
}

/** An error of the bundle's realm as one of ours. */
function adopted(thrown: unknown): unknown {
  if (!types.isNativeError(thrown)) return thrown;
  return Object.assign(new Error(thrown.message, { cause: adopted(thrown.cause) }), { ...thrown });
}
