apiVersion: networking.k8s.io/v1
kind: Ingress
spec:
  rules:
  - http:
      paths:
      - backend:
          service:
            name: shop
            port:
              number: 80
        pathType: ImplementationSpecific
{{- if .Values.path }}
        path: {{ .Values.path }}
{{- end -}}
{{- if .Values.secret }}
  tls:
  - secretName: {{ .Values.secret }}
{{- end }}
