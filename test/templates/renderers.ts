/** Helm and Jinja themselves. Each takes many templates in one run, and gives for each its rendering under each set of values. */
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

function run(program, args, input = '') {
  const { status, stdout, stderr } = spawnSync(program, args, { input, encoding: 'utf8', maxBuffer: 1 << 28 });
  if (status !== 0) throw new Error(stderr);
  return stdout;
}

export const hasHelm = spawnSync('helm', ['version']).status === 0;

const HELPERS = `{{- define "app.labels" -}}
app: shop
tier: web
{{- end }}`;

/** Helm stops at the first manifest that is not YAML, so the renderings travel as strings in one that is. */
export function helm(templates, values) {
  const chart = mkdtempSync(join(tmpdir(), 'emend-chart-'));
  const write = (name, text) => writeFileSync(join(chart, name), text);
  try {
    mkdirSync(join(chart, 'templates'));
    write('Chart.yaml', 'apiVersion: v2\nname: shop\nversion: 1.0.0\n');
    write('values.yaml', JSON.stringify({ sets: values }));
    write('templates/_helpers.tpl', HELPERS);
    templates.forEach((text, at) => write(`templates/_${at}.tpl`, text));
    write(
      'templates/all.yaml',
      `{{- $all := list }}{{ range $at := until ${templates.length} }}{{ $row := list }}{{ range $.Values.sets }}
      {{- $row = append $row (include (printf "shop/templates/_%d.tpl" $at) (dict "Values" .)) }}
      {{- end }}{{ $all = append $all $row }}{{ end }}\nrendered: {{ toJson $all }}\n`,
    );
    return JSON.parse(/^rendered: (.*)/m.exec(run('helm', ['template', chart]))[1]);
  } finally {
    rmSync(chart, { recursive: true });
  }
}

const python = ['python3', '/usr/bin/python3'].find((name) => spawnSync(name, ['-c', 'import jinja2']).status === 0);
export const hasJinja = !!python;

const JINJA = `
import sys, json, jinja2
templates, values, trim = json.load(sys.stdin)
env = jinja2.Environment(trim_blocks=trim, keep_trailing_newline=True)
print(json.dumps([[one.render(each) for each in values] for one in map(env.from_string, templates)]))
`;

/** Ansible sets `trim_blocks`, and Salt does not. */
export const jinja = (trimBlocks) => (templates, values) =>
  JSON.parse(run(python, ['-c', JINJA], JSON.stringify([templates, values, trimBlocks])));
