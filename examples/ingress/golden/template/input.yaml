{{- if .Values.ingress.enabled -}}
{{- $name := include "shop.fullname" . -}}
apiVersion: networking.k8s.io/v1beta1
kind: Ingress
metadata:
  name: {{ $name }}
  {{- with .Values.ingress.annotations }}
  annotations:
    {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  rules:
    {{- range .Values.ingress.hosts }}
    - host: {{ .host | quote }}
      http:
        paths:
          {{- range .paths }}
          - path: {{ . }}
            backend:
              serviceName: {{ $name }}
              servicePort: {{ $.Values.service.port }}
          {{- end }}
          - backend:
              serviceName: {{ $name }}-admin
              servicePort: {{ $.Values.service.portName }}
    {{- end }}
{{- end }}
