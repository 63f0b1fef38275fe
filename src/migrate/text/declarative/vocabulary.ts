/** What a migration file may say: its sections, its operations and their fields. */
import type { DataMap } from '../../../document/basics/values.js';
import type { Kind } from './kinds.js';

/** In the order in which they run. */
export const SECTIONS = ['structure', 'data', 'operations'] as const;

/** The keys beside the sections. */
export const HEADING: Fields = { 'description?': 'text', 'from?': 'version', 'irreversible?': 'flag' };

/** Each field with its kind. One that may be left out has a name that ends in `?`. */
export type Fields = Readonly<Record<string, Kind>>;

const NEW_ENTRY = { 'comment?': 'text', 'before?': 'text', 'after?': 'text' } as const;
const REMOVAL = { 'prune?': 'flag', 'keep_comments?': 'flag' } as const;
const MATCHING = { 'where?': 'where', 'match_mode?': 'mode' } as const;

export const OPERATIONS = {
  add_field: { path: 'path', 'type?': 'text', 'default?': 'value', ...NEW_ENTRY },
  remove_field: { path: 'path', ...REMOVAL },
  rename_field: { from: 'path', to: 'name', 'if_exists?': 'arrival' },
  move_field: { from: 'path', to: 'path', 'keys?': 'names', 'if_exists?': 'arrival', 'prune?': 'flag', ...NEW_ENTRY },
  add_collection: { path: 'path', 'fields?': 'settings', 'if_exists?': 'conflict', ...NEW_ENTRY },
  drop_collection: { path: 'path', ...REMOVAL },
  set_value: { path: 'path', value: 'value', ...NEW_ENTRY },
  set_value_where: { path: 'path', ...MATCHING, 'set?': 'settings', 'value?': 'value', ...NEW_ENTRY },
  remove_where: { path: 'path', ...MATCHING, ...REMOVAL },
  append: { path: 'path', value: 'value', 'if_exists?': 'duplicate', 'comment?': 'text' },
  transform: { path: 'path', expr: 'name' },
  merge_defaults: { path: 'path', value: 'tree', ...NEW_ENTRY },
  merge_defaults_by_key: { path: 'path', match_field: 'name', defaults: 'items', ...NEW_ENTRY },
  raw: { content: 'toml', 'path?': 'root' },
  comment_out: { path: 'path', 'note?': 'text' },
} as const satisfies Record<string, Fields>;

export type OperationName = keyof typeof OPERATIONS;

export const fieldsOf = (name: OperationName): Fields => ({ ...OPERATIONS[name], 'optional?': 'flag' });

export const MATCH_MODES = ['subset', 'exact', 'all', 'index', 'has_key', 'not_has_key', 'regex'] as const;

export type MatchMode = (typeof MATCH_MODES)[number];

/** The fields of an operation that has passed inspection. Those that it does not take are absent. */
export interface Given {
  path: string;
  from: string;
  to: string;
  expr: string;
  content: string;
  match_field: string;
  type?: string;
  default?: unknown;
  value?: unknown;
  fields?: DataMap;
  set?: DataMap;
  defaults?: DataMap[];
  where?: unknown;
  match_mode?: MatchMode;
  keys?: string[];
  if_exists?: 'error' | 'overwrite' | 'keep' | 'merge';
  comment?: string;
  note?: string;
  before?: string;
  after?: string;
  prune?: boolean;
  keep_comments?: boolean;
  optional?: boolean;
}
