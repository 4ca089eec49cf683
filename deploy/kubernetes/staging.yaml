apiVersion: v1
kind: Service
metadata:
  name: graphcomics
spec:
  selector: {app: graphcomics-staging}
  ports:
    - {name: grpc, port: 50051, targetPort: grpc}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: graphcomics-staging
spec:
  replicas: 2
  selector:
    matchLabels: {app: graphcomics-staging}
  template:
    metadata:
      labels: {app: graphcomics-staging}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "9090"}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      terminationGracePeriodSeconds: 30
      containers:
        - name: staging
          image: graphcomics
          imagePullPolicy: IfNotPresent
          env:
            - {name: GRAPHCOMICS_REDIS_URL, value: "redis://graphcomics-redis:6379/0"}
            - name: GRAPHCOMICS_REDIS_PASSWORD
              valueFrom: {secretKeyRef: {name: graphcomics, key: redis-password}}
            - name: GRAPHCOMICS_ROOT_TOKEN
              valueFrom: {secretKeyRef: {name: graphcomics, key: root-token}}
            - {name: GRAPHCOMICS_TLS_CERT, value: /etc/graphcomics/tls.crt}
            - {name: GRAPHCOMICS_TLS_KEY, value: /etc/graphcomics/tls.key}
          ports:
            - {name: grpc, containerPort: 50051}
            - {name: http, containerPort: 9090}
          startupProbe:
            httpGet: {path: /livez, port: http}
            periodSeconds: 2
            failureThreshold: 30
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 2
          livenessProbe:
            httpGet: {path: /livez, port: http}
            timeoutSeconds: 5
          lifecycle:
            preStop:  # until the Service has stopped sending new connections
              exec:
                command: [sleep, "5"]
          resources:
            requests: {cpu: 500m, memory: 1Gi}
            limits: {memory: 8Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
            - {name: tls, mountPath: /etc/graphcomics, readOnly: true}
      volumes:
        - {name: tmp, emptyDir: {}}
        - {name: tls, secret: {secretName: graphcomics-tls}}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: graphcomics-staging
spec:
  minAvailable: 1
  selector:
    matchLabels: {app: graphcomics-staging}
