import { defineMigration, parseMigration } from 'emend';

// A list in code, not a folder to load, so that a bundler takes the migrations along.
export const migrations = [
  parseMigration(
    `
    description = "Gather the greeting's settings"
    operations = [
      { op = "move_field", from = "name", to = "greeting.name" },
      { op = "move_field", from = "shout", to = "greeting.shout" },
    ]
    `,
    { name: '0001-greeting.toml' },
  ),

  defineMigration({
    to: 2,
    description: 'Offer the time of day',
    interactive: true,
    async up(doc, { prompt }) {
      const wanted = await prompt.confirm('The greeting can now tell the time. Turn that on?', { default: false });
      doc.setDefault('greeting.clock', wanted, { comment: 'Also tell the time' });
    },
  }),
];
