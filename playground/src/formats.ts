/** The formats on offer, by the word that `migrateText` takes. */
export const FORMATS: Readonly<Record<string, string>> = {
  toml: 'TOML',
  yaml: 'YAML',
  'yaml-1.1': 'YAML 1.1',
  json: 'JSON',
  jsonc: 'JSONC',
  json5: 'JSON5',
  hocon: 'HOCON',
  env: '.env',
  properties: '.properties',
  ini: 'INI',
  'ini-python': 'INI (Python)',
  'ini-git': 'INI (Git)',
  'ini-systemd': 'INI (systemd)',
};
