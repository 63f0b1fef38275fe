{{- if .Values.ingress.enabled -}}
{{- $name := include "shop.fullname" . -}}
apiVersion: networking.k8s.io/v1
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
            pathType: ImplementationSpecific
            backend:
              service:
                name: {{ $name }}
                port:
                  number: {{ $.Values.service.port }}
          {{- end }}
          - backend:
              service:
                name: {{ $name }}-admin
                port:
                  name: {{ $.Values.service.portName }}
            pathType: ImplementationSpecific
    {{- end }}
{{- end }}
