/** The names that a folder or a pattern stands for. They are fewer than those that Emend can read, and never grow. */
const EXTENSIONS: Record<string, string> = {
  toml: 'toml',
  yaml: 'yaml',
  yml: 'yaml',
  json: 'json',
  jsonc: 'json',
  json5: 'json',
  hocon: 'hocon',
  conf: 'hocon',
  env: 'env',
  properties: 'properties',
  ini: 'ini',
  cfg: 'ini',
  editorconfig: 'ini',
  'ini-python': 'ini',
  'ini-git': 'ini',
  'ini-systemd': 'ini',
};

const INI_FILES = [
  /(?:^|\/)(?:pip\.conf|\.?pylintrc|\.(?:flake8|coveragerc|pypirc))$/,
  /(?:^|[/.])git(?:config|modules)$|(?:^|\/)(?:\.gitconfig\.local|\.?git\/config)$/,
  /\.(?:service|timer|socket|mount|automount|target|slice|netdev|network)$|\.(?:service|timer|socket)\.d\/[^/]+\.conf$/,
];

/** Such as `.env.local`, but not a program that is named like one. */
const ENV_FILE = /(?:^|\/)\.env\.[^/]+$(?<!\.(?:[cm]?[jt]s|py|php|sh))|\.env\.(?:example|sample|template|dist|local)$/;

/** Whether a search takes this file for a config, or with `format`, for one of that format, such as `ini`. */
export function isSearchedName(file: string, format?: string): boolean {
  const path = file.toLowerCase().replaceAll('\\', '/');
  const extension = INI_FILES.some((pattern) => pattern.test(path)) ? 'ini' : (/\.([^./]+)$/.exec(path)?.[1] ?? '');
  const own = Object.hasOwn(EXTENSIONS, extension) ? EXTENSIONS[extension] : ENV_FILE.test(path) && 'env';
  return format ? own === format : !!own;
}
