import fs from 'node:fs';
import { LISTING, renderListing } from './listing.js';

fs.writeFileSync(LISTING, await renderListing());
