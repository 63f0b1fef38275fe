/** The text of a migration that is valid, does nothing yet, and shows how to go on. */
export type MigrationType = 'toml' | 'yaml' | 'ts' | 'js' | 'mjs';

interface Skeleton {
  description: string;
  /** What a path starts with: the key of a file, in a config of several. */
  prefix?: string | undefined;
  /** migrable has its own name for the section, and wants a `down` on every operation. */
  migrable?: boolean | undefined;
}

const toml = ({ description, prefix = '', migrable }: Skeleton): string => `description = ${JSON.stringify(description)}

# [[${migrable ? 'structure' : 'operations'}]]
# op = "move_field"
# from = "${prefix}server.host"
# to = "${prefix}server.hostname"
# commented = true
${migrable ? `# down = { op = "move_field", from = "${prefix}server.hostname", to = "${prefix}server.host" }\n` : ''}`;

const yaml = ({ description, prefix = '' }: Skeleton): string => `description: ${JSON.stringify(description)}

# operations:
#   - op: move_field
#     from: ${prefix}server.host
#     to: ${prefix}server.hostname
#     commented: true
`;

const code = ({ description }: Skeleton): string => `import { defineMigration } from 'emend';

export default defineMigration({
  description: '${description.replace(/['\\]/g, '\\$&')}',
  up(doc) {
    // doc.rename('server.host', 'hostname', { commented: true });
  },
});
`;

export const SKELETONS: Record<MigrationType, (skeleton: Skeleton) => string> = {
  toml,
  yaml,
  ts: code,
  js: code,
  mjs: code,
};
