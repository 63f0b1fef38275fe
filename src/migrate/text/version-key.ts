/** The version in a document. */
import type { ErrorDetails } from '../../document/basics/errors.js';
import { editorOf } from '../../document/document.js';
import { samePath } from '../../document/paths/path.js';
import type { ConfigDocument } from '../../document/basics/types.js';
import type { Project } from './project.js';
import type { Version } from './types.js';

const foldsCase = (doc: ConfigDocument): boolean => !!editorOf(doc).file.syntax.spelling.foldKey;

export function readVersion(project: Project, doc: ConfigDocument): Version {
  const { data, file } = editorOf(doc);
  const details: ErrorDetails = { file: file.options.file };
  try {
    return project.versionIn(data, details, foldsCase(doc));
  } catch {
    // Finding a position takes a tree, so it waits until there is an error to show.
    return project.versionIn(
      data,
      { ...details, ...doc.locate(project.versionPathIn(data, foldsCase(doc))!) },
      foldsCase(doc),
    );
  }
}

/** The version as the document spells it, if it has one. */
export function writtenVersion(project: Project, doc: ConfigDocument): unknown {
  const path = project.versionPathIn(editorOf(doc).data, foldsCase(doc));
  return path && doc.get<unknown>(path);
}

/** A version key that is there keeps its place and its type. A new one goes first, and is a string if `like` is. */
export function stampVersion(project: Project, doc: ConfigDocument, version: Version, like?: unknown): void {
  const key = project.versionKey;
  if (!key) return;
  const existing = key.findLastIndex((_, length) => doc.has(key.slice(0, length)));
  const placement = { before: doc.keys(key.slice(0, existing))[0] };
  const found = project.versionPathIn(editorOf(doc).data);
  if (found && !samePath(found, key)) doc.move(found, key, placement);
  doc.set(key, typeof doc.get(key, like) === 'string' ? String(version) : version, placement);
}
