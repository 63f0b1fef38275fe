/** What a migration file may say: its sections, its operations and their fields. */
import type { DataMap } from '../../../document/basics/values.js';

export const MATCH_MODES = ['subset', 'exact', 'all', 'index', 'has_key', 'not_has_key', 'regex'] as const;

export type MatchMode = (typeof MATCH_MODES)[number];

/** The kinds of field that are one of a few words. */
export const CHOICES = {
  conflict: ['error', 'overwrite', 'keep'],
  arrival: ['error', 'overwrite', 'keep', 'merge'],
  duplicate: ['error', 'keep'],
  position: ['first', 'sorted', 'last'],
  mode: MATCH_MODES,
} as const;

/** What a field may hold. kinds.ts has the check for each. */
export type Kind =
  | keyof typeof CHOICES
  | ('value' | 'text' | 'name' | 'flag' | 'version' | 'format' | 'names' | 'where' | 'documents')
  | ('settings' | 'tree' | 'items' | 'path' | 'root' | 'toml');

/** In the order in which they run. */
export const SECTIONS = ['structure', 'data', 'operations'] as const;

/** The keys beside the sections. */
export const HEADING: Fields = {
  'description?': 'text',
  'from?': 'version',
  'format?': 'format',
  'irreversible?': 'flag',
  'documents?': 'documents',
};

/** Each field with its kind. One that may be left out has a name that ends in `?`. */
export type Fields = Readonly<Record<string, Kind>>;

const NEW_ENTRY = { 'comment?': 'text', 'before?': 'text', 'after?': 'text', 'position?': 'position' } as const;
const ROUTE = { from: 'path', to: 'path', 'keys?': 'names', 'if_exists?': 'arrival', ...NEW_ENTRY } as const;
const REMOVAL = { 'prune?': 'flag', 'keep_comments?': 'flag' } as const;
const MATCHING = { 'where?': 'where', 'match_mode?': 'mode' } as const;

export const OPERATIONS = {
  add_field: { path: 'path', 'type?': 'text', 'default?': 'value', ...NEW_ENTRY },
  remove_field: { path: 'path', 'keys?': 'names', ...REMOVAL },
  rename_field: { from: 'path', to: 'name', 'if_exists?': 'arrival', 'commented?': 'flag' },
  move_field: { ...ROUTE, 'prune?': 'flag', 'commented?': 'flag' },
  copy_field: ROUTE,
  add_collection: { path: 'path', 'fields?': 'settings', 'if_exists?': 'conflict', ...NEW_ENTRY },
  drop_collection: { path: 'path', ...REMOVAL },
  set_value: { path: 'path', value: 'value', ...NEW_ENTRY },
  set_value_where: { path: 'path', ...MATCHING, 'set?': 'settings', 'value?': 'value', ...NEW_ENTRY },
  remove_where: { path: 'path', ...MATCHING, ...REMOVAL },
  append: { path: 'path', value: 'value', 'if_exists?': 'duplicate', 'comment?': 'text', 'position?': 'position' },
  transform: { path: 'path', expr: 'name' },
  merge_defaults: { path: 'path', value: 'tree', ...NEW_ENTRY },
  merge_defaults_by_key: { path: 'path', match_field: 'name', defaults: 'items', ...NEW_ENTRY },
  raw: { content: 'toml', 'path?': 'root' },
  comment_out: { path: 'path', 'note?': 'text' },
  set_comment: { path: 'path', comment: 'text', 'inline?': 'flag' },
  warn: { path: 'path', message: 'name', ...MATCHING },
} as const satisfies Record<string, Fields>;

export type OperationName = keyof typeof OPERATIONS;

/** What every operation takes, beside `op` and `down`. */
const COMMON = { 'optional?': 'flag', 'documents?': 'documents', 'description?': 'text' } as const;

export const fieldsOf = (name: OperationName): Fields => ({ ...OPERATIONS[name], ...COMMON });

/** The fields of an operation that has passed inspection. Those that it does not take are absent. */
export interface Given {
  path: string;
  from: string;
  to: string;
  expr: string;
  content: string;
  match_field: string;
  message: string;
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
  position?: (typeof CHOICES.position)[number];
  inline?: boolean;
  commented?: boolean;
  prune?: boolean;
  keep_comments?: boolean;
  optional?: boolean;
  documents?: string | number;
  description?: string;
}
