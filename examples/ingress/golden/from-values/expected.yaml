apiVersion: networking.k8s.io/v1
kind: Ingress
spec:
  rules:
    {{- toYaml .Values.rules | nindent 4 }}
