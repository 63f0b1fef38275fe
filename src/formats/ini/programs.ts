/** The INI of single programs, as far as it differs in quotes, escapes and comments. */
import { tableDialect } from './table-dialect.js';

const REST_OF_LINE = /[^\r\n]*/y;
const CONTROLS = { '\\\\': '\\', '\\n': '\n', '\\t': '\t', '\\r': '\r' };
const HASH_FIRST = ['#', ';'];

const PHP_BASE = tableDialect(
  'PHP INI',
  {
    // A backslash before the last quote of a line is text, for the sake of `"C:\tmp\"`.
    value: /[ \t]*("(?:[^"\\]|\\[^"]|\\"(?![\r\n]))*\\?"|'[^']*')(?=[ \t]*[;\r\n])|(?:"[^"\r\n]*"|[^;\r\n])*/y,
    escapes: { '"': { '\\"': '"', '\\\\': '\\', '\\$': '$' }, "'": {} },
    // PHP also makes `none`, `on` and their like into other values, and fails at one among other words.
    needsQuotes: /[=()!~^&|"'$]|^(?:none|null)$|(?=.*\s)(?:^|.*\s)(?:true|false|on|off|yes|no|none|null)(?:\s|$)/i,
    expression: /^(?=.*\b[A-Z]+_[A-Z_]+\b)[ ~!(]*[A-Z_\d]+[ )]*(?:[&|^][ ~!(]*[A-Z_\d]+[ )]*)*$/,
    keyEnd: /[=;]|$/,
  },
  { inlineMarker: ';' },
);

const variablesIn = (text: string): string[] => text.match(/(?<!\\)\$\{[^}]*\}?/g) ?? [];

export const PHP: typeof PHP_BASE = {
  ...PHP_BASE,
  formOf: () => undefined,
  /** Between double quotes a backslash mostly needs no second one. A `${NAME}` that was there stays a variable. */
  spellings(value, precedent) {
    const isMeant = variablesIn(value).every(
      (one) => precedent.old[0] !== "'" && variablesIn(precedent.old).includes(one),
    );
    const isSimple = isMeant && !/"|\\$/.test(value);
    return PHP_BASE.spellings(value, precedent).flatMap((text) =>
      isSimple && text[0] === '"' ? [`"${value}"`, text] : text,
    );
  },
};

const MYSQL_ESCAPES = { ...CONTROLS, '\\b': '\b' };
const MYSQL_READ_ONLY = { '\\s': ' ', '\\"': '"', "\\'": "'" };

export const MYSQL = tableDialect(
  'MySQL option file',
  {
    value:
      /[ \t]*("(?:[^"\\\r\n]|\\.)*"|'(?:[^'\\\r\n]|\\.)*')(?=[ \t]*[#\r\n])|(?:"(?:[^"\\\r\n]|\\.?)*"?|'(?:[^'\\\r\n]|\\.?)*'?|[^#\r\n])*/y,
    escapes: {
      '"': { ...MYSQL_ESCAPES, ...MYSQL_READ_ONLY },
      "'": { ...MYSQL_ESCAPES, ...MYSQL_READ_ONLY },
      '': { ...MYSQL_ESCAPES, ...MYSQL_READ_ONLY },
    },
    needsQuotes: /["'#]/,
    keyEnd: /[=#]|$/,
  },
  { commentMarkers: HASH_FIRST, inlineMarker: '#', keysAlone: 'usual' },
);

/** The package `ini`. It keeps the quotes of a value that has a comment beside it, so none is put there. */
export const NPM = tableDialect(
  'npm INI',
  {
    value: /[ \t]*("(?:[^"\\\r\n]|\\["\\/bfnrt])*"|'[^\r\n]*')(?=[ \t]*[\r\n])|(?:\\.|[^;#\r\n])*/y,
    escapes: {
      '"': { ...CONTROLS, '\\"': '"', '\\b': '\b', '\\f': '\f', '\\/': '/' },
      "'": {},
      '': { '\\\\': '\\', '\\;': ';', '\\#': '#' },
    },
    needsQuotes: /^["']/,
    alone: 'true',
  },
  { separator: '=', wholeLineComments: true, entryStart: /^(?:[\w.@/:-]+(?:\[\])?[ \t]*=[ \t]*|\[[^\]]+\][ \t]*$)/ },
);

/** Desktop entries, and GLib's other key files. */
export const DESKTOP = tableDialect(
  'desktop entry',
  { value: REST_OF_LINE, escapes: { '': { ...CONTROLS, '\\s': ' ' } }, keyEnd: /=|$/ },
  {
    commentMarkers: ['#'],
    separator: '=',
    wholeLineComments: true,
    looseKeys: 'useless',
    // `\;` is a semicolon within an item of a list, and stays in the value.
    spellings: (value) => [
      value.replace(/^ |\\(?!;)|[\n\t\r]/g, (char) => (char === ' ' ? '\\s' : JSON.stringify(char).slice(1, -1))),
    ],
  },
);

export const SAMBA = tableDialect(
  'Samba INI',
  { value: /(?:\\\r?\n(?=[^])|[^\r\n])*/y, escapes: { '': { '\\\n': '' } }, keyEnd: /=|$/ },
  {
    commentMarkers: HASH_FIRST,
    wholeLineComments: true,
    continuation: 'backslash',
    entryStart: /^(?:[a-z][\w :*-]{0,40}=[ \t]*|\[[^\]]+\][ \t]*$)/,
  },
);

export const EDITORCONFIG = tableDialect(
  'EditorConfig',
  { value: REST_OF_LINE, keyEnd: /=|$/ },
  { commentMarkers: HASH_FIRST, wholeLineComments: true },
);

export const WIREGUARD = tableDialect('WireGuard INI', { value: /[^#\r\n]*/y }, { commentMarkers: ['#'] });

/** Lines of `a.b = value` with no sections and no quotes, as sysctl has them. */
export const FLAT = tableDialect(
  'flat INI',
  { value: /[ \t]*(?:\S+|[ \t]+(?![\s#]))*/y },
  { commentMarkers: HASH_FIRST, wholeLineComments: true, dottedKeys: true },
);

export const RABBITMQ = tableDialect(
  'RabbitMQ config',
  { value: /[ \t]*('[^'\r\n]*')(?=[ \t]*[#\r\n])|[^#\r\n]*/y, escapes: { "'": {} } },
  { commentMarkers: ['#'], dottedKeys: true },
);

export const POSTGRESQL = tableDialect(
  'PostgreSQL config',
  {
    value: /[ \t]*('(?:[^'\\\r\n]|\\.|'')*')(?=[ \t]*[#\r\n])|[^#\r\n]*/y,
    escapes: { "'": { "''": "'", ...CONTROLS, "\\'": "'", '\\b': '\b', '\\f': '\f' } },
    needsQuotes: /^(?![A-Za-z_]\w*$|-?\d+(?:\.\d+|[A-Za-z]*)$)/,
    // The `=` may be left out.
    keyEnd: /[=\s#]|$/,
  },
  { commentMarkers: ['#'], dottedKeys: true },
);
