import { EventEmitter } from 'node:events';
import type { Change, ConfigDocument, PathLike } from '../document/basics/types.js';
import type { Draft } from './draft.js';
import type { ConfigEvents } from './types.js';

/** A document's methods, each handed on to the draft of the moment. */
export abstract class Forwarding extends EventEmitter<ConfigEvents> implements ConfigDocument {
  protected abstract get draft(): Draft;

  get documents(): readonly ConfigDocument[] {
    return this.draft.doc.documents;
  }

  get changes(): readonly Change[] {
    return this.draft.doc.changes;
  }

  get: ConfigDocument['get'] = <T>(path: PathLike, fallback?: T) => this.draft.doc.get(path, fallback);
  has: ConfigDocument['has'] = (...args) => this.draft.doc.has(...args);
  isPlaceholder: ConfigDocument['isPlaceholder'] = (...args) => this.draft.doc.isPlaceholder(...args);
  keys: ConfigDocument['keys'] = (...args) => this.draft.doc.keys(...args);
  toJS: ConfigDocument['toJS'] = () => this.draft.doc.toJS();
  find: ConfigDocument['find'] = (...args) => this.draft.doc.find(...args);
  select: ConfigDocument['select'] = (...args) => this.draft.doc.select(...args);
  locate: ConfigDocument['locate'] = (...args) => this.draft.doc.locate(...args);
  getComment: ConfigDocument['getComment'] = (...args) => this.draft.doc.getComment(...args);
  override toString: ConfigDocument['toString'] = () => this.draft.doc.toString();
  diff: ConfigDocument['diff'] = () => this.draft.doc.diff();

  set: ConfigDocument['set'] = (...args) => this.draft.doc.set(...args);
  update: ConfigDocument['update'] = (...args) => this.draft.doc.update(...args);
  replace: ConfigDocument['replace'] = (...args) => this.draft.doc.replace(...args);
  toMap: ConfigDocument['toMap'] = (...args) => this.draft.doc.toMap(...args);
  toList: ConfigDocument['toList'] = (...args) => this.draft.doc.toList(...args);
  split: ConfigDocument['split'] = (...args) => this.draft.doc.split(...args);
  within: ConfigDocument['within'] = (...args) => this.draft.doc.within(...args);
  renameKeys: ConfigDocument['renameKeys'] = (...args) => this.draft.doc.renameKeys(...args);
  uncomment: ConfigDocument['uncomment'] = (...args) => this.draft.doc.uncomment(...args);
  removeDocument: ConfigDocument['removeDocument'] = (...args) => this.draft.doc.removeDocument(...args);
  remove: ConfigDocument['remove'] = (...args) => this.draft.doc.remove(...args);
  rename: ConfigDocument['rename'] = (...args) => this.draft.doc.rename(...args);
  move: ConfigDocument['move'] = (...args) => this.draft.doc.move(...args);
  copy: ConfigDocument['copy'] = (...args) => this.draft.doc.copy(...args);
  append: ConfigDocument['append'] = (...args) => this.draft.doc.append(...args);
  insert: ConfigDocument['insert'] = (...args) => this.draft.doc.insert(...args);
  edit: ConfigDocument['edit'] = (...args) => this.draft.doc.edit(...args);
  setComment: ConfigDocument['setComment'] = (...args) => this.draft.doc.setComment(...args);
  commentOut: ConfigDocument['commentOut'] = (...args) => this.draft.doc.commentOut(...args);

  setDefault: ConfigDocument['setDefault'] = (...args) => this.#fillGaps((doc) => doc.setDefault(...args));
  syncDefaults: ConfigDocument['syncDefaults'] = (...args) => this.#fillGaps((doc) => doc.syncDefaults(...args));
  merge: ConfigDocument['merge'] = (path, data, options) =>
    options?.overwrite === false
      ? this.#fillGaps((doc) => doc.merge(path, data, options))
      : this.draft.doc.merge(path, data, options);

  #fillGaps<T>(work: (doc: ConfigDocument) => T): T {
    const { draft } = this;
    return draft.fallbackStep(() => work(draft.doc));
  }
}
