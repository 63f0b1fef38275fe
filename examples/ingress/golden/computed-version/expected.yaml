apiVersion: {{ .Values.ingressVersion }}
kind: Ingress
spec:
  backend:
    serviceName: shop
    servicePort: 80
