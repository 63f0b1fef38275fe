/** The `raw` operation: TOML text, merged into a config of any format. */
import type { ConfigDocument, Path } from '../../../document/basics/types.js';
import { entriesOf, isMap, kindOf } from '../../../document/basics/values.js';
import type { Task } from './task.js';
import { writtenValue } from './written.js';

export function insertRaw(task: Task<'raw'>): void {
  for (const target of task.targets('path')) {
    const content = task.job.tools.parseToml!(task.given.content);
    if (task.job.run.migrable) dropEmpty(content, []);
    mergeInto(task, content, [], target);
  }
}

/** A new entry moves over as it is written, with its comments. One that exists takes only the value. */
function mergeInto(task: Task, content: ConfigDocument, from: Path, to: Path): void {
  for (const key of content.keys(from)) {
    const [source, target] = [
      [...from, key],
      [...to, key],
    ];
    task.checkRoom(target);
    if (!task.doc.has(target)) content.move(source, target, { into: task.doc });
    else if (isMap(content.get(source))) mergeInto(task, content, source, target);
    else task.set(target, writtenValue(content, source));
  }
}

/** migrable writes only leaves. */
function dropEmpty(content: ConfigDocument, at: Path): void {
  for (const key of content.keys(at)) {
    const path = [...at, key];
    dropEmpty(content, path);
    const value = content.get<unknown>(path);
    if (kindOf(value) !== 'scalar' && !entriesOf(value).length) content.remove(path);
  }
}
