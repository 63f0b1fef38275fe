import * as hocon from '../../src/formats/hocon/index.js';
import * as json from '../../src/formats/json/index.js';
import * as toml from '../../src/formats/toml/index.js';
import * as yaml from '../../src/formats/yaml/index.js';

export const formats = { toml, yaml, json, hocon };
