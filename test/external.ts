import { join } from 'node:path';

/** The folder of other people's files (suites/, corpus/, ...). Tests that need it are skipped without it. */
export const externalData = process.env.EMEND_TEST_DATA;

export const external = (...parts) => join(externalData ?? '', ...parts);
