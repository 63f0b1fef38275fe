/** Remakes docs/playground.png: npm run build && node playground/screenshot.mjs */
import { fileURLToPath } from 'node:url';
import { buildSite } from './build.mjs';
import { launchChromium } from './chromium.mjs';
import { serveSite } from './site.mjs';

const browser = await launchChromium();
const { server, url } = await serveSite(await buildSite(), 0);
try {
  const page = await browser.newPage({ viewport: { width: 1200, height: 796 }, colorScheme: 'light' });
  await page.goto(url);
  await page.waitForSelector('#outcome[aria-busy="false"]');
  await page.screenshot({ path: fileURLToPath(new URL('../docs/playground.png', import.meta.url)) });
} finally {
  await browser.close();
  server.close();
}
