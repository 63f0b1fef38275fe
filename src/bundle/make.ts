/** Makes a bundle in memory, and tries it. */
import { resolve } from 'node:path';
import { EmendError, messageOf } from '../document/basics/errors.js';
import type { FormatName } from '../formats/index.js';
import type { GoldenCaseResult } from '../testing/types.js';
import { asToml } from './as-toml.js';
import { readCases, runCases } from './golden.js';
import { KINDS, type Kind, type KindName } from './kinds.js';
import { link, omitting, ownImports } from './link.js';
import { type LoadedProject, configFormats, pack } from './pack.js';
import { omissionsFor } from './parts.js';
import type { Api } from './runtime/api.js';

export interface Bundle {
  text: string;
  /** Those of the configs that it can upgrade. */
  formats: FormatName[];
  /** The project's golden cases, as the bundle ran them. */
  cases: GoldenCaseResult[];
}

export async function makeBundle(project: LoadedProject, as: KindName, name: string): Promise<Bundle> {
  const kind = KINDS[as];
  const { migrations } = project.options;
  const cases = await readCases(project.goldenDir, project.reading);
  const inputs = [...cases.values()].flatMap(({ texts }) => Object.values(texts));
  const payload = await pack(project, name, inputs);
  const keys = Object.keys(payload.files);
  if (as === 'page' && keys.length > 1) {
    const reason = `A page upgrades one file, and this config is ${keys.join(' and ')} together; bundle a script or a module`;
    throw new EmendError('BAD_USAGE', reason, { file: project.projectFile });
  }

  const inCode = payload.steps.flatMap(({ source }, index) => (source ? [] : [index]));
  const steps = [
    ...inCode.map((index) => `import * as step${index} from ${JSON.stringify(resolve(migrations[index]!.source!))};`),
    `const code = { ${inCode.map((index) => `${index}: step${index}`).join(', ')} };`,
  ].join('\n');
  const formats = configFormats(payload, inputs, kind.hasNode);
  if (!formats.includes('yaml')) for (const step of payload.steps) step.source &&= await asToml(step.source);
  const omissions = omissionsFor(payload, {
    configs: formats,
    others: kind.hasNode ? ['toml'] : [],
    code: inCode.length ? await ownCode(steps) : '',
    hasTerminal: migrations.some(({ interactive }) => interactive),
  });

  const entry = `import { createApi } from './bundle/runtime/api.js';
    ${steps}
    const payload = JSON.parse(${JSON.stringify(JSON.stringify(payload))});
    ${kind.entry}`;
  const linked = await link(entry, { ...kind.options, plugins: [ownImports(kind.hasNode), omitting(omissions)] });
  const results = await runCases(load(kind, linked.code), cases, as !== 'page');
  return { text: await kind.wrap(linked, payload, formats), formats, cases: results };
}

/** The steps in code with all that they import but Emend, to see which parts of Emend they ask for. */
async function ownCode(steps: string): Promise<string> {
  const linked = await link(`${steps}\nexport default code;`, {
    platform: 'node',
    external: ['emend', 'emend/*'],
    minify: false,
  });
  return linked.code;
}

function load(kind: Kind, code: string): Api {
  try {
    return kind.load(code);
  } catch (cause) {
    const problem = (cause as Error | undefined)?.message ?? messageOf(cause);
    throw new EmendError('INVALID_MIGRATION', `The migrations cannot be loaded from a bundle: ${problem}`, { cause });
  }
}
