/** The version in a document. */
import type { ErrorDetails } from '../document/errors.js';
import { editorOf } from '../document/document.js';
import { samePath } from '../document/path.js';
import type { ConfigDocument } from '../document/types.js';
import type { Project } from './project.js';
import type { Version } from './types.js';

export function readVersion(project: Project, doc: ConfigDocument): Version {
  const { data, file } = editorOf(doc);
  const details: ErrorDetails = { file: file.syntax.options.file };
  try {
    return project.versionIn(data, details);
  } catch {
    // Finding a position takes a tree, so it waits until there is an error to show.
    return project.versionIn(data, { ...details, ...doc.locate(project.versionPathIn(data)!) });
  }
}

/** A new version key goes first. One that is there keeps its place and its quotes. */
export function stampVersion(project: Project, doc: ConfigDocument, version: Version): void {
  const key = project.versionKey;
  if (!key) return;
  const existing = key.findLastIndex((_, length) => doc.has(key.slice(0, length)));
  const placement = { before: doc.keys(key.slice(0, existing))[0] };
  const found = project.versionPathIn(editorOf(doc).data);
  if (found && !samePath(found, key)) doc.move(found, key, placement);
  doc.set(key, typeof doc.get(key) === 'string' ? String(version) : version, placement);
}
