// Saves a file again and again. Each version has its own length, and is one word throughout.
import { writeFileAtomic, writeFileAtomicSync } from '../../../build/storage/index.js';

const [file, times] = process.argv.slice(2);
for (let version = 1; version <= Number(times); version++) {
  await (version % 5 ? writeFileAtomic : writeFileAtomicSync)(file, `${version} `.repeat(5000 + version));
}
