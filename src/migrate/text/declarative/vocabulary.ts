/** What a migration file may say. The checks, the types and the JSON Schema of each operation come from its row here. */
import type { Kind, ValueOf } from './kinds.js';

/** Each field with its kind. One that may be left out has a name that ends in `?`. */
export type Fields = Readonly<Record<string, Kind>>;

/** The values of such fields, once they have passed their checks. */
type ValuesOf<F> = { -readonly [Key in keyof F as Key extends `${string}?` ? never : Key]: ValueOf<F[Key]> } & {
  -readonly [Key in keyof F as Key extends `${infer Name}?` ? Name : never]?: ValueOf<F[Key]>;
};

/** In the order in which they run. */
export const SECTIONS = ['structure', 'data', 'operations'] as const;

/** The keys beside the sections. */
export const HEADING = {
  'description?': 'text',
  'from?': 'version',
  'format?': 'format',
  'retire?': 'keys',
  'irreversible?': 'flag',
  'documents?': 'documents',
  'when?': 'condition',
} as const;

export type Heading = ValuesOf<typeof HEADING>;

const NEW_ENTRY = { 'comment?': 'text', 'before?': 'text', 'after?': 'text', 'position?': 'position' } as const;
const ROUTE = { from: 'paths', to: 'path', 'keys?': 'keys', 'if_exists?': 'ifTargetExists', ...NEW_ENTRY } as const;
const COMMENTED = { 'commented?': 'flag' } as const;
const RENAMING = { 'if_exists?': 'ifTargetExists', ...COMMENTED } as const;
const REMOVAL = { 'prune?': 'flag', 'keep_comments?': 'flag' } as const;
const MATCHING = { 'where?': 'where', 'match_mode?': 'mode' } as const;

export const OPERATIONS = {
  add_field: { path: 'paths', 'type?': 'text', 'default?': 'value', ...NEW_ENTRY },
  remove_field: { path: 'paths', 'keys?': 'keys', ...REMOVAL },
  rename_field: { from: 'paths', to: 'name', ...RENAMING },
  rename_keys: { 'path?': 'pathsOrRoot', names: 'newNames', ...RENAMING },
  move_field: { ...ROUTE, 'prune?': 'flag', ...COMMENTED },
  copy_field: ROUTE,
  add_collection: { path: 'paths', 'fields?': 'settings', 'if_exists?': 'ifTableExists', ...NEW_ENTRY },
  drop_collection: { path: 'paths', ...REMOVAL },
  set_value: { path: 'pathsOrRoot', value: 'value', ...NEW_ENTRY },
  set_value_where: { path: 'paths', ...MATCHING, 'set?': 'settings', 'value?': 'value', ...NEW_ENTRY },
  remove_where: { path: 'paths', ...MATCHING, ...REMOVAL },
  append: {
    path: 'pathsOrRoot',
    value: 'value',
    'if_exists?': 'ifItemExists',
    'comment?': 'text',
    'position?': 'position',
  },
  transform: { path: 'pathsOrRoot', expr: 'expression', ...COMMENTED },
  replace: { path: 'paths', pattern: 'pattern', with: 'replacement', ...COMMENTED },
  to_map: {
    path: 'paths',
    'split?': 'name',
    'key_field?': 'name',
    'key?': 'expression',
    'expr?': 'expression',
    ...COMMENTED,
  },
  to_list: { path: 'paths', 'key_field?': 'name', 'expr?': 'expression', ...COMMENTED },
  split: { path: 'paths', on: 'name', ...COMMENTED },
  merge_defaults: { path: 'paths', value: 'tree', ...NEW_ENTRY },
  merge_defaults_by_key: { path: 'paths', match_field: 'name', defaults: 'items', ...NEW_ENTRY },
  raw: { content: 'toml', 'path?': 'pathsOrRoot' },
  comment_out: { path: 'paths', 'note?': 'text' },
  uncomment: { path: 'paths' },
  set_comment: { path: 'paths', 'comment?': 'text', 'expr?': 'expression', 'inline?': 'flag' },
  warn: { path: 'paths', message: 'name', ...MATCHING },
  remove_document: { 'path?': 'file' },
} as const satisfies Record<string, Fields>;

export type OperationName = keyof typeof OPERATIONS;

/** What every operation takes, beside `op` and `down`. */
const COMMON = {
  'when?': 'condition',
  'within?': 'within',
  'optional?': 'flag',
  'documents?': 'documents',
  'description?': 'text',
} as const;

export const fieldsOf = (name: OperationName): Fields => ({ ...OPERATIONS[name], ...COMMON });

/** The fields of one operation, or of any of several. */
export type FieldsOf<Name extends OperationName> = Name extends unknown
  ? ValuesOf<(typeof OPERATIONS)[Name]> & ValuesOf<typeof COMMON>
  : never;

/** Groups of fields that several operations share. */
export type NewEntryFields = ValuesOf<typeof NEW_ENTRY>;
export type MatchingFields = ValuesOf<typeof MATCHING>;
