/** Writes schemas/: the JSON Schemas of a declarative migration and of emend.toml, from the keys that Emend reads. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { PROJECT_KEYS } from '../build/migrate/projects/project-file.js';
import { KINDS } from '../build/migrate/text/declarative/kinds.js';
import { HEADING, OPERATIONS, SECTIONS, fieldsOf } from '../build/migrate/text/declarative/vocabulary.js';

const NAME = { type: 'string', minLength: 1 };
const FLAG = { type: 'boolean' };
const TABLE = { type: 'object' };
const listOf = (items) => ({ type: 'array', items });
const ref = (name) => ({ $ref: `#/definitions/${name}` });

const OPERATION_HELP = {
  add_field: 'Writes `default` where the path is missing.',
  remove_field: 'Removes a key, table or item, with its comments.',
  rename_field: 'Gives an entry another key, in place.',
  rename_keys: 'Renames the keys of a table by a table of old and new names, all at once.',
  move_field: 'Moves an entry to another path, with its comments.',
  copy_field: 'Writes an entry again at another path, with its tag, spelling and comments.',
  add_collection: 'Writes a table of `fields`.',
  drop_collection: 'Removes a table or list, with its comments.',
  set_value: 'Writes a value, over the old one if there is one.',
  set_value_where: 'Writes keys into the matching items of a list, or replaces them.',
  remove_where: 'Removes the matching items of a list.',
  append: 'Adds one item to a list.',
  transform: 'Replaces a value with the result of a CEL expression.',
  replace: 'Replaces a pattern wherever it occurs in a text.',
  to_map: 'Turns a list into a table, one entry at a time.',
  to_list: 'Turns a table into a list, one entry at a time.',
  split: 'Turns a text into a list.',
  merge_defaults: 'Adds the keys that a table lacks.',
  merge_defaults_by_key: 'Gives each item of a list the keys that it lacks, from the default with the same field.',
  raw: 'Merges TOML text in, with its comments.',
  comment_out: 'Turns an entry into a comment.',
  uncomment: 'Makes a commented-out setting live, unless the path has a value.',
  remove_document: 'Takes the chosen documents out of a YAML stream.',
  set_comment: 'Writes the comment of an entry; an empty one removes it.',
  warn: 'Reports what only the owner can fix, at its place in the file.',
};

/** By field, or by `owner.field` where the meaning differs. */
const FIELD_HELP = {
  'migration.description': 'Shown in plans and errors.',
  'migration.from': 'The version to start at, for a shortcut. Default: the version before.',
  'migration.format': 'The format that the config is converted to after the operations, or { from, to }.',
  'migration.when': 'A condition in CEL, asked of each chosen document before the first operation.',
  'rename_field.to': 'The new key: one name, and no path.',
  'set_comment.comment': 'The text, without markers.',
  'set_comment.expr': 'The text, in CEL, in place of `comment`.',
  'to_map.split': 'Each item is a text such as `NAME=value`, and this is what parts the two.',
  'to_map.key_field': 'Each item is a table, and this field of it becomes its key.',
  'to_map.key': "Each item's key, in CEL, with the item as `value`.",
  'to_map.expr': "Each item's new value, in CEL. Default: the item.",
  'to_list.key_field': 'Each value is a table, and gets its key as this field.',
  'to_list.expr': 'Each item, in CEL, from the `key` and `value` of its entry. Default: the value.',
  'remove_document.path': 'Among several files, the key of one and a dot.',
  on: 'The text between the items, or "lines".',
  names: 'The new key for each old one.',
  pattern: "A regular expression in RE2's syntax.",
  with: 'What replaces each match. `$1` or `${name}` is a group, and `$$` a dollar sign.',
  within: 'Run on the document that the string at `path` holds, which is in `format`.',
  retire: 'The keys of the files to delete if the operations leave no setting in them.',
  irreversible: 'Blocks rollback.',
  documents: 'Which documents of a YAML stream: "*", an index, or a filter such as "kind=Job". Default: the first.',
  description: 'What `--check` says of the entries that this changes.',
  path: 'Such as `server.port`, `hosts[0]`, `env.*.port`, `steps[uses^=actions/]` or `..image`, or a list of paths.',
  from: 'The path of the entry, or a list of paths.',
  to: 'Its new path. A `*` is what a wildcard or filter in `from` matched.',
  keys: 'Of what the path matches, only these keys. A `*` in one is any text.',
  optional: 'Do nothing where the path is missing.',
  if_exists: 'What to do when the target is taken.',
  commented: 'Also reach the settings that are commented out.',
  prune: 'Also remove the tables and lists that this leaves empty.',
  keep_comments: 'Leave the comments where the entry stood.',
  comment: 'Goes above the entry, unless it has a comment there.',
  before: 'The key of the sibling that a new entry goes before.',
  after: 'The key of the sibling that a new entry goes after.',
  position: 'Where a new entry goes if no sibling says. Default: last.',
  type: 'The type of `default`, which `emend validate` checks.',
  where: 'What matches: a table of fields, a scalar, or a list of either.',
  match_mode: 'How `where` is read. Default: subset.',
  when: 'A condition in CEL, asked of each match. It sees `value`, `key`, `parent`, `root` and `path`.',
  expr: 'The new value, in CEL. It sees `value`, `key`, `parent`, `root` and `path`.',
  value: 'What is written.',
  default: 'What is written where the path is missing.',
  fields: 'The settings of the new table. Their keys are paths.',
  set: 'The settings to write into each matching item. Their keys are paths.',
  defaults: 'For each kind of item, the keys that it should have.',
  match_field: 'The key that tells which of `defaults` an item takes.',
  content: 'TOML, whatever the format of the config.',
  note: 'Goes above the commented-out entry.',
  inline: 'Beside the entry, and not above it.',
  message: 'What the owner is told.',
};

const PROJECT = {
  migrations_dir: { ...NAME, description: 'The folder of migrations.', default: 'migrations' },
  golden_dir: { ...NAME, description: 'The folder of golden cases.', default: 'golden' },
  files: { ...TABLE, additionalProperties: NAME, description: 'The files of one config, each under a key.' },
  include: { ...listOf(NAME), description: 'Folders and patterns of separate configs.' },
  format: { ...NAME, description: 'The format of all configs, such as "yaml-1.1". Default: by file name.' },
  dotted_keys: { ...FLAG, description: 'Whether the keys of YAML and JSON nest at their dots.' },
  lists: {
    ...FLAG,
    description: 'Whether repeated INI sections, a[0] in .properties and Python values of one item a line are lists.',
  },
  template: { ...FLAG, description: 'Whether YAML is a Go or Jinja template.' },
  shared_lock: { ...FLAG, description: 'Whether writes also take the lock that programs using proper-lockfile take.' },
  program_version: {
    ...KINDS.version.schema,
    description: "The program's own version. A config that is stamped with it, or an earlier one, is not too new.",
  },
  defaults_dir: { ...NAME, description: 'The folder of default files, one for each version.' },
  version_file: { ...NAME, description: 'The key of the file that holds the version. Default: the first.' },
  version_key: {
    anyOf: [NAME, { const: false }],
    description: 'The path of the version, or false where configs have none and every migration runs each time.',
    default: 'version',
  },
};

function tableOf(owner, fields, others) {
  const properties = Object.entries(fields).map(([field, kind]) => {
    const key = field.replace('?', '');
    const description = FIELD_HELP[`${owner}.${key}`] ?? FIELD_HELP[key];
    if (!description) throw new Error(`scripts/schemas.js has no help for "${key}" of ${owner}`);
    return [key, { ...KINDS[kind].schema, description }];
  });
  const required = Object.keys(fields).filter((field) => !field.endsWith('?'));
  return {
    ...TABLE,
    properties: { ...others, ...Object.fromEntries(properties) },
    ...(required.length > 0 && { required }),
    additionalProperties: false,
  };
}

function migrationSchema() {
  const names = Object.keys(OPERATIONS);
  const operationOf = (name) => {
    const op = { const: name, description: OPERATION_HELP[name] };
    return [name, tableOf(name, fieldsOf(name), { op, down: ref('down') })];
  };
  return {
    title: 'Emend migration',
    ...tableOf('migration', HEADING, Object.fromEntries(SECTIONS.map((name) => [name, listOf(ref('operation'))]))),
    definitions: {
      // Editors complete the fields of the branch that `op` picks.
      operation: { ...TABLE, properties: { op: { enum: names } }, required: ['op'], oneOf: names.map(ref) },
      down: {
        description: 'What takes this operation back. Without it, rollback undoes the recorded edits.',
        anyOf: [ref('operation'), listOf(ref('operation')), { const: 'irreversible' }],
      },
      ...Object.fromEntries(names.map(operationOf)),
    },
  };
}

function projectSchema() {
  const unknown = PROJECT_KEYS.find((key) => !PROJECT[key]);
  if (unknown) throw new Error(`scripts/schemas.js has no shape for the key "${unknown}" of emend.toml`);
  const properties = Object.fromEntries(PROJECT_KEYS.map((key) => [key, PROJECT[key]]));
  return { title: 'Emend project', ...TABLE, properties, additionalProperties: false };
}

export function schemas() {
  const $schema = 'http://json-schema.org/draft-07/schema#';
  return { migration: { $schema, ...migrationSchema() }, project: { $schema, ...projectSchema() } };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  mkdirSync('schemas', { recursive: true });
  for (const [name, schema] of Object.entries(schemas())) {
    const filepath = `schemas/${name}.json`;
    writeFileSync(filepath, await format(JSON.stringify(schema), { ...(await resolveConfig(filepath)), filepath }));
  }
}
