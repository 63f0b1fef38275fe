import { test } from 'node:test';
import { testGolden } from 'emend/testing';
import { migrations } from './migrations.mjs';

testGolden(test, { dir: new URL('golden', import.meta.url), migrations });
