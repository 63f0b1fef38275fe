import { tests } from '@bufbuild/cel-spec/testdata/conformance.js';
import { describe, expect, it } from 'vitest';
import { programOf } from '../../src/migrate/text/declarative/cel/program.js';
import { Table, Type, Uint } from '../../src/migrate/text/declarative/cel/values.js';

const SUITES =
  `basic bindings_ext comparisons conversions fields fp_math integer_math lists logic macros macros2 optionals parse
  plumbing string string_ext timestamps`.split(/\s+/);

/** A config has no protobuf messages, and an expression no variables but Emend's. One that the checker refuses never runs. */
const applies = ({ expr, bindings, container, typeEnv, disableCheck }) =>
  !(disableCheck && /\|\||&&/.test(expr)) &&
  !bindings &&
  !container &&
  !typeEnv &&
  !/TestAllTypes|google\.protobuf\.\w+\{/.test(expr);

/** What a test expects, in a form that tells all types apart. */
function expected(value) {
  const [[kind, inner]] = Object.entries(value);
  if (kind === 'listValue') return (inner.values ?? []).map(expected);
  if (kind === 'mapValue') return new Set((inner.entries ?? []).map((one) => [expected(one.key), expected(one.value)]));
  if (kind === 'int64Value') return BigInt(inner);
  if (kind === 'uint64Value') return { uint: BigInt(inner) };
  if (kind === 'doubleValue') return Number(inner);
  if (kind === 'bytesValue') return new Uint8Array(Buffer.from(inner, 'base64'));
  return kind === 'typeValue' ? { type: inner } : kind === 'nullValue' ? null : inner;
}

function actual(value) {
  if (Array.isArray(value)) return value.map(actual);
  if (value instanceof Table) return new Set([...value.entries()].map(actual));
  return value instanceof Uint ? { uint: value.value } : value instanceof Type ? { type: value.name } : value;
}

async function outcomeOf({ expr }) {
  try {
    return actual((await programOf(expr)).run(new Map()));
  } catch (error) {
    if (error instanceof SyntaxError || error.code === 'TYPE_MISMATCH') return 'error';
    throw error;
  }
}

describe.each(SUITES)("the specification's conformance tests: %s", (name) => {
  const cases = tests.suites
    .find((suite) => suite.name === name)
    .suites.flatMap((suite) => suite.tests ?? [])
    .map(({ original }) => original)
    .filter(applies);

  it.each(cases.map((one) => [one.name, one]))('%s', async (_, one) => {
    const wanted = one.evalError ? 'error' : one.value ? expected(one.value) : true;
    const outcome = await outcomeOf(one);
    expect({ expr: one.expr, outcome }).toEqual({ expr: one.expr, outcome: wanted });
  });
});
