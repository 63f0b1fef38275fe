apiVersion: v1
kind: Service
metadata:
  name: shop
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: shop
spec:
  # For hosts that no rule names
  defaultBackend:
    service:
      name: not-found
      port:
        number: 80
  rules:
  - host: shop.example
    http:
      paths:
      - path: /
        pathType: ImplementationSpecific
        backend:
          service:
            name: shop
            port:
              number: 8080 # not the metrics port
      # The API has its own pods
      - path: /api
        pathType: Prefix
        backend:
          service:
            name: api
            port:
              name: http
      # - path: /old
      #   backend:
      #     service:
      #       name: legacy
      #       port:
      #         number: 80
---
apiVersion: apps/v1beta1
kind: StatefulSet
spec:
  serviceName: shop
