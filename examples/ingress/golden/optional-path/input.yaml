apiVersion: extensions/v1beta1
kind: Ingress
spec:
  rules:
  - http:
      paths:
      - backend:
          serviceName: shop
          servicePort: 80
{{- if .Values.path }}
        path: {{ .Values.path }}
{{- end -}}
{{- if .Values.secret }}
  tls:
  - secretName: {{ .Values.secret }}
{{- end }}
