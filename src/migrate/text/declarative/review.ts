/** What only `emend validate` looks for in a declarative migration, as it takes an editor or the project's files. */
import { EmendError } from '../../../document/basics/errors.js';
import type { ConfigDocument, Path } from '../../../document/basics/types.js';
import { isFloat, isList, isMap } from '../../../document/basics/values.js';
import { editorOf } from '../../../document/document.js';
import { newName, splitAddress } from './address.js';
import { type Operation, type Script, addressesOf, downsOf, lacksDown, mayBeAtRoot } from './inspect.js';

export interface Finding {
  severity: 'error' | 'warning';
  message: string;
  at: Path;
}

/** What is known of the configs that a migration is for. */
export interface Configs {
  /** The keys of the config's files. With two or more, each path must start with one. */
  fileKeys?: readonly string[] | undefined;
  dottedKeys?: boolean | undefined;
}

const TYPES = ['string', 'integer', 'float', 'boolean', 'array', 'table'];
const DATE_TYPES = Object.entries({
  datetime: /^\d{4}-\d\d-\d\d[T ][\d:.]+(?:Z|[-+]\d\d:\d\d)$/i,
  local_datetime: /^\d{4}-\d\d-\d\d[T ][\d:.]+$/i,
  local_date: /^\d{4}-\d\d-\d\d$/,
  local_time: /^\d\d:[\d:.]+$/,
});

export function review(script: Script, doc: ConfigDocument, configs: Configs): Finding[] {
  const findings: Finding[] = [];
  if (!script.heading.description) findings.push({ severity: 'warning', message: 'There is no description', at: [] });
  for (const operation of script.operations.flatMap((one) => [one, ...downsOf(one)])) {
    findings.push(...reviewOperation(operation, doc, configs));
  }
  for (const key of script.heading.retire ?? []) {
    const { fileKeys = [] } = configs;
    if (!fileKeys.includes(key))
      findings.push({ severity: 'error', message: `There is no file "${key}" in [files] to retire`, at: ['retire'] });
  }
  const bare = script.operations.find(lacksDown);
  if (bare && script.operations.some(({ down }) => isList(down)) && !script.heading.irreversible) {
    const message = `${bare.name} has no "down", so rollback uses the undo record, and no "down" of this migration`;
    findings.push({ severity: 'warning', message, at: bare.at });
  }
  return findings;
}

function reviewOperation(operation: Operation, doc: ConfigDocument, configs: Configs): Finding[] {
  const { name, at, given } = operation;
  const findings: Finding[] = [];
  const report = (severity: Finding['severity'], field: string, message: string): void =>
    void findings.push({ severity, message, at: [...at, field] });
  const attempt = <T>(field: string, check: () => T): T | undefined => {
    try {
      return check();
    } catch (error) {
      if (!(error instanceof EmendError)) throw error;
      report('error', field, error.reason);
    }
  };

  // In the document that a string holds, a path starts with no file's key.
  const fileKeys = given.within ? [] : (configs.fileKeys ?? []);
  const dottedKeys = given.within ? given.within.dotted_keys : configs.dottedKeys;
  for (const outer of [given.within?.path ?? []].flat())
    attempt('within', () => splitAddress(outer, configs.fileKeys ?? []));
  const addresses = addressesOf(operation).filter(
    (address) => address || (mayBeAtRoot(operation) && !operation.flaws.length),
  );
  for (const address of addresses)
    attempt('from' in given ? 'from' : 'path', () => splitAddress(address, fileKeys, mayBeAtRoot(operation)));
  if ('to' in given) attempt('to', () => splitAddress(given.to, fileKeys));
  if (name === 'rename_field' && given.to && !findings.length) {
    const [key] = addresses.map((from) => attempt('to', () => newName(from, given.to, fileKeys)));
    if (key?.includes('.') && !dottedKeys)
      report('warning', 'to', `"${key}" becomes one key with a dot in it; for a path, use move_field`);
  }
  if (name === 'add_field' && given.type && given.default !== undefined) {
    const actual = typesOf(
      editorOf(doc).snapshot([...at, 'default'], true),
      editorOf(doc).file.syntax.file.grammar.name === 'YAML',
    );
    const isKnown = [...TYPES, ...DATE_TYPES.map(([type]) => type)].includes(given.type);
    if (isKnown && !actual.includes(given.type)) {
      report('error', 'default', `"default" of ${name} is of type ${actual[0]}, not ${given.type}`);
    }
  }
  return findings;
}

function typesOf(value: unknown, datesAreText: boolean): string[] {
  const dateTypes = (text: string): string[] =>
    DATE_TYPES.filter(([, shape]) => shape.test(text)).map(([type]) => type);
  if (value instanceof Date) return dateTypes(value.toISOString());
  if (typeof value === 'string') return ['string', ...(datesAreText ? dateTypes(value) : [])];
  if (typeof value === 'bigint' || Number.isSafeInteger(value)) return ['integer'];
  if (typeof value === 'number' || isFloat(value)) return ['float'];
  return [isList(value) ? 'array' : isMap(value) ? 'table' : value === null ? 'null' : typeof value];
}
