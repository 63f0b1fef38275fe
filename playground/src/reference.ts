/** The list of what a migration can do. */
import { element } from '../../src/bundle/page/dom.js';
import type { Entry, Language, Operation, Reference } from './types.js';

/** The schema's descriptions have code between backticks. */
const prose = (text: string): HTMLElement =>
  element('span', '', ...text.split('`').map((part, index) => (index % 2 ? element('code', '', part) : part)));

const entry = ({ name, description }: Entry, ...more: Node[]): Node =>
  element('div', 'entry', element('code', '', name), prose(description), ...more);

export function drawReference({ operations, common, heading }: Reference, add: (operation: Operation) => void): Node[] {
  const withFields = (operation: Operation): Node => {
    const button = Object.assign(element('button', '', 'Add'), { ariaLabel: `Add ${operation.name}` });
    button.onclick = () => add(operation);
    const fields = [...operation.required, ...operation.optional.map((field) => `${field}?`)];
    return entry(operation, button, element('span', 'aside', element('code', '', fields.join(', '))));
  };
  return [
    element('h3', '', 'Operations'),
    ...operations.map(withFields),
    element('h3', '', 'Fields of every operation'),
    ...common.map((field) => entry(field)),
    element('h3', '', 'Beside the operations: conversion and more'),
    ...heading.map((field) => entry(field)),
  ];
}

/** The migration with an operation at its end, whose fields are yet to be filled in. */
export function withOperation(migration: string, language: Language, { name, required }: Operation): string {
  const start = migration.trim() ? `${migration.trimEnd()}\n\n` : '';
  if (language === 'toml') {
    return `${start}[[operations]]\nop = "${name}"\n${required.map((field) => `${field} = ""\n`).join('')}`;
  }
  const list = /^(?:operations|structure|data):/m.test(migration) ? '' : 'operations:\n';
  const indent = /^ *(?=- )/m.exec(migration)?.[0] ?? '  ';
  return `${start}${list}${indent}- op: ${name}\n${required.map((field) => `${indent}  ${field}: ''\n`).join('')}`;
}
