export const FORMATTERS = ['gci', 'gofmt', 'gofumpt', 'goimports'];

export const RENAMED = new Map([
  ['gas', 'gosec'],
  ['goerr113', 'err113'],
  ['gomnd', 'mnd'],
  ['logrlint', 'loggercheck'],
  ['vet', 'govet'],
  ['vetshadow', 'govet'],
]);

/** The linters that became a part of staticcheck, and their checks there. */
export const FOLDED = new Map([
  ['gosimple', 'S1*'],
  ['stylecheck', 'ST*'],
]);

export const RETIRED = [
  'deadcode',
  'execinquery',
  'exhaustivestruct',
  'exportloopref',
  'golint',
  'ifshort',
  'interfacer',
  'maligned',
  'nosnakecase',
  'scopelint',
  'structcheck',
  'tenv',
  'typecheck',
  'varcheck',
];
