/** The same data, typed differently, migrate to the same data and lose no comment. */
import { messageOf } from '../../document/basics/errors.js';
import { isEmptyCollection, isList, isMap, valueAt } from '../../document/basics/values.js';
import { differences } from '../../document/editor/verify.js';
import { describePath } from '../../document/paths/path.js';
import { Project } from '../../migrate/text/project.js';
import { type Texts, openText } from '../../migrate/text/texts.js';
import { upgrade } from '../../migrate/text/upgrade.js';
import { type Respelled, dataOf } from '../respell/index.js';
import type { Trial } from '../trial.js';
import type { GoldenFailure } from '../types.js';
import { lostComment, watchRewrites } from './lost-comments.js';

export async function checkRespelling(trial: Trial, { name, label, texts }: Respelled): Promise<GoldenFailure[]> {
  const problem = await problemWith(trial, texts).catch((error) => `the migration fails: ${messageOf(error)}`);
  if (!problem) return [];
  const changed = Object.entries(texts).filter(([key, { text }]) => text !== trial.outcome.before[key]!.text);
  const respelled = Object.fromEntries(changed.map(([, { file, text }]) => [file!, text!]));
  return [{ check: 'respelling', message: `With ${label}, ${problem}`, respelling: name, respelled }];
}

async function problemWith({ project, options, outcome }: Trial, texts: Texts): Promise<string | undefined> {
  const { migrations, rewrites } = watchRewrites(project.options.migrations);
  const other = await upgrade(new Project({ ...project.options, migrations }), texts, options);
  const difference = await differenceOf(outcome.after, other.after);
  if (difference) return difference;
  const comment = await lostComment(other, rewrites);
  return comment && `the comment "${comment}" is lost, although its entry stays`;
}

async function differenceOf(wanted: Texts, actual: Texts): Promise<string | undefined> {
  const keys = Object.keys(wanted);
  for (const key of keys) {
    const should = withoutEmpties(dataOf(await openText(wanted[key]!)));
    const is = withoutEmpties(dataOf(await openText(actual[key]!)));
    const [path] = differences(should, is);
    if (!path) continue;
    const where = describePath(path.slice(1)) + (keys.length > 1 ? ` in ${key}` : '');
    return `${where} ends up ${shown(valueAt(is, path))}, but should be ${shown(valueAt(should, path))}`;
  }
  return undefined;
}

/** An emptied `[table]` stays, while one that only dotted keys spelled goes. Neither is the migration's doing. */
function withoutEmpties(value: unknown): unknown {
  if (isList(value)) return value.map(withoutEmpties);
  if (!isMap(value)) return value;
  const entries = Object.entries(value).map(([key, child]) => [key, withoutEmpties(child)] as const);
  return Object.fromEntries(entries.filter(([, child]) => !isEmptyCollection(child)));
}

const SHOWN_LENGTH = 80;

function shown(value: unknown): string {
  if (value === undefined) return 'absent';
  const text = JSON.stringify(value, (_, child: unknown) => (typeof child === 'bigint' ? String(child) : child));
  return text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}…` : text;
}
