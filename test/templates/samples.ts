/** Small templates, each of one idiom, and values that take them through their branches. */
export const VALUES = [
  { on: true, kind: 'a', name: 'shop', hosts: ['x', 'y'], extra: { p: 1, q: { r: 2 } }, script: 'one\ntwo' },
  { on: false, kind: 'b', name: 'mill', hosts: ['z'], extra: { p: 3 }, script: 'three' },
  { on: false, kind: 'c', name: 'kiln', hosts: [], extra: {}, script: 'four' },
];

export const HELM = {
  'a whole file under a condition': `{{- if .Values.on -}}
kind: Service
meta:
  name: {{ .Values.name }}-web
  note: "{{ .Values.kind }}: yes"
spec:
  size: 1
{{- end }}
`,
  'one entry under a condition': `meta:
  name: web
spec:
  {{- if .Values.on }}
  first: 1
  {{- end }}
  size: 2
  {{- if .Values.on }}
  # Where it runs
  zone: {{ .Values.name | quote }}
  {{- end }}
`,
  'several entries under a condition': `meta:
  name: web
spec:
  size: 2
  {{- if .Values.on }}
  zone: north
  tls:
    port: 443
  {{- end }}
`,
  'one key in three branches': `meta:
  name: web
{{- if eq .Values.kind "a" }}
api: v1
{{- else if eq .Values.kind "b" }}
api: v1beta1
{{- else }}
api: v0
{{- end }}
size: 1
`,
  'one map in two branches': `meta:
  name: web
{{- if .Values.on }}
backend:
  port: 443
  cert: a.pem
{{- else }}
backend:
  port: 80
{{- end }}
`,
  'other keys in each branch': `meta:
  name: web
backend:
  {{- if .Values.on }}
  service:
    name: web
  {{- else }}
  serviceName: web
  servicePort: 80
  {{- end }}
`,
  'range over items': `meta:
  name: web
rules:
  {{- range .Values.hosts }}
  - host: {{ . | quote }}
    http:
      port: 80
  {{- end }}
`,
  'items, some under a condition': `meta:
  name: web
env:
  - name: A
    value: "1"
  {{- if .Values.on }}
  - name: B
    value: {{ .Values.name }}
  {{- end }}
args:
- --fast
{{- range .Values.hosts }}
- --host={{ . }}
{{- end }}
`,
  'with and nindent': `meta:
  labels:
    {{- include "app.labels" . | nindent 4 }}
  {{- with .Values.extra }}
  notes:
    {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  match: {{- include "app.labels" . | nindent 4 }}
  size: 1
`,
  'indent at the margin': `meta:
  labels:
{{ include "app.labels" . | indent 4 }}
{{- if .Values.extra }}
  notes:
{{ toYaml .Values.extra | indent 4 }}
{{- end }}
spec:
  size: 1
`,
  'block scalars': `meta:
  name: web
data:
  run: |
    echo {{ .Values.name }}
    {{- if .Values.on }}
    echo on
    {{- end }}
  nested: |
    {{- .Values.script | nindent 4 }}
  margin: |-
{{ .Values.script | indent 4 }}
  last: 1
`,
  'a block scalar with statements at the margin': `meta:
  name: web
data:
  run: |
    start
{{- range .Values.hosts }}
    ping {{ . }}
{{- end }}
  last: 1
`,
  'variables and comments': `{{- $name := .Values.name -}}
{{/* The head */}}
meta:
  name: {{ $name }}
spec:
  {{- $port := 80 }}
  port: {{ $port }}
  mode: {{ if .Values.on }}fast{{ else }}slow{{ end }}
  tags: [{{ $name }}, b]
`,
  'range over a map': `meta:
  name: web
env:
  {{- range $key, $value := .Values.extra }}
  - name: {{ $key }}
    value: {{ $value | toJson | quote }}
  {{- end }}
  - name: LAST
    value: z
`,
  'conditions within conditions': `meta:
  name: web
{{- if .Values.hosts }}
tls:
  port: 443
  {{- if .Values.on }}
  hosts:
    {{- range .Values.hosts }}
    - {{ . }}
    {{- end }}
  {{- end }}
{{- end }}
`,
};

export const JINJA = {
  conditions: `meta:
  name: {{ name }}
spec:
  size: 1
{% if on %}
  zone: north
{% endif %}
{% if kind == 'a' %}
  port: 1
{% elif kind == 'b' %}
  port: 2
{% else %}
  port: 3
{% endif %}
`,
  loops: `{# The head #}
{% set port = 80 %}
meta:
  name: "{{ name }}"
rules:
{% for host in hosts %}
  - host: {{ host }}
    port: {{ port }}
{% endfor %}
`,
  'indented statements that trim': `meta:
  name: web
spec:
  size: 1
  {%- if on %}
  zone: north
  {%- endif %}
  last: 2
`,
  'the indent filter': `meta:
  name: web
data:
  run: |
    {{ script | indent(4) }}
  extra: {{ extra | tojson }}
`,
};
