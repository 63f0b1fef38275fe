apiVersion: extensions/v1beta1
kind: Ingress
spec:
  rules:
    {{- toYaml .Values.rules | nindent 4 }}
