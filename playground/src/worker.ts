import { perform } from './perform.js';
import type { Job } from './types.js';

onmessage = async ({ data }: MessageEvent<Job>) => postMessage(await perform(data));
