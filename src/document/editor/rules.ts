/** What the options of a document's methods may be. */
import { LIMITS } from '../basics/limits.js';
import { FLAG, FUNCTION, OBJECT, type Rules, TEXT, oneOf, rule } from '../basics/options.js';
import type {
  CommentedOptions,
  MoveOptions,
  OrderOptions,
  ParseOptions,
  Placement,
  RemoveOptions,
  RenameOptions,
  SetOptions,
  SyncOptions,
  ToListOptions,
  ToMapOptions,
} from '../basics/types.js';

const NAME = rule('a key', (value) => typeof value === 'string' || typeof value === 'number');
const PLACEMENT: Rules<Placement> = { before: NAME, after: NAME, position: oneOf('first', 'sorted', 'last') };

export const SET_RULES: Rules<SetOptions> = { ...PLACEMENT, comment: NAME, order: FLAG };
export const REMOVE_RULES: Rules<RemoveOptions> = { prune: FLAG, keepComments: FLAG };
export const RENAME_RULES: Rules<RenameOptions> = {
  ifExists: oneOf('error', 'overwrite', 'keep', 'merge'),
  commented: FLAG,
};
export const MOVE_RULES: Rules<MoveOptions> = { ...RENAME_RULES, ...PLACEMENT, prune: FLAG, into: OBJECT };
export const COMMENTED_RULES: Rules<CommentedOptions> = { commented: FLAG };
export const UPDATE_RULES: Rules<CommentedOptions & OrderOptions> = { ...COMMENTED_RULES, order: FLAG };
export const TO_MAP_RULES: Rules<ToMapOptions> = { ...COMMENTED_RULES, split: TEXT, keyField: TEXT, entry: FUNCTION };
export const TO_LIST_RULES: Rules<ToListOptions> = { ...COMMENTED_RULES, keyField: TEXT, item: FUNCTION };
export const SYNC_RULES: Rules<SyncOptions> = { mergeLists: FLAG };
export const MERGE_RULES = { overwrite: FLAG };
export const PARSE_RULES: Rules<ParseOptions> = { file: TEXT, limits: LIMITS };
