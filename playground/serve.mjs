import { Command, InvalidArgumentError, Option } from 'commander';
import { buildSite } from './build.mjs';
import { serveSite, writeSite } from './site.mjs';

function portIn(text) {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError('A port is a number from 0 to 65535.');
}

const command = new Command('npm run playground --')
  .description('Serves the playground on 127.0.0.1.')
  .option('--port <number>', 'the port; 0 takes any free one', portIn, 4173)
  .addOption(new Option('--out <folder>', 'write the static files there instead, for hosting').conflicts('port'))
  .parse();
const { port, out } = command.opts();

const files = await buildSite();
try {
  if (out === undefined) {
    const { url } = await serveSite(files, port);
    console.log(`The playground is at ${url} (Ctrl+C stops it)`);
  } else {
    writeSite(files, out);
    console.log(`Wrote ${[...files.keys()].join(' and ')} to ${out}`);
  }
} catch (error) {
  const reason = error.code === 'EADDRINUSE' ? `port ${port} is in use; choose another with --port` : error.message;
  command.error(`error: ${reason}`);
}
