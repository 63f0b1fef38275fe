/** Where the built files go: to a local server, or to a folder. */
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';

export async function serveSite(files, port) {
  const server = createServer(({ url }, response) => {
    const name = url.split('?')[0].slice(1) || 'index.html';
    response.writeHead(files.has(name) ? 200 : 404, {
      'content-type': `text/${files.has(name) && name.endsWith('.html') ? 'html' : 'plain'}; charset=utf-8`,
      'cache-control': 'no-store',
    });
    response.end(files.get(name) ?? 'Not found\n');
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return { server, url: `http://127.0.0.1:${server.address().port}/` };
}

export function writeSite(files, folder) {
  mkdirSync(folder, { recursive: true });
  for (const [name, content] of files) writeFileSync(join(folder, name), content);
}
