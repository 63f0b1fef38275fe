export { EmendError } from '../document/basics/errors.js';
export { type TestContext, type TestContextOverrides, type TestMessage, createTestContext } from './context.js';
export { testGolden } from './register.js';
export { formatReport, runGolden } from './run.js';
export type * from './types.js';
