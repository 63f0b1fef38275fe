apiVersion: v1
kind: Service
metadata:
  name: shop
---
apiVersion: extensions/v1beta1
kind: Ingress
metadata:
  name: shop
spec:
  # For hosts that no rule names
  backend:
    serviceName: not-found
    servicePort: "80"
  rules:
  - host: shop.example
    http:
      paths:
      - path: /
        backend:
          serviceName: shop
          servicePort: 8080 # not the metrics port
      # The API has its own pods
      - path: /api
        pathType: Prefix
        backend:
          serviceName: api
          servicePort: http
      # - path: /old
      #   backend:
      #     serviceName: legacy
      #     servicePort: 80
---
apiVersion: apps/v1beta1
kind: StatefulSet
spec:
  serviceName: shop
