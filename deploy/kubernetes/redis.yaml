apiVersion: v1
kind: Service
metadata:
  name: graphcomics-redis
spec:
  clusterIP: None
  selector: {app: graphcomics-redis}
  ports:
    - {name: redis, port: 6379}
---
# One instance on a durable volume: a failover to a replica could lose acknowledged edits.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: graphcomics-redis
spec:
  serviceName: graphcomics-redis
  replicas: 1
  selector:
    matchLabels: {app: graphcomics-redis}
  template:
    metadata:
      labels: {app: graphcomics-redis}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        fsGroup: 999
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: redis
          image: redis:7
          command: [redis-server]
          args: [
            --bind, "0.0.0.0", --port, "6379", --dir, /data, --requirepass, $(REDISCLI_AUTH),
            --appendonly, "yes", --appendfsync, always, --save, "",
            --maxmemory, 4gb, --maxmemory-policy, noeviction,
          ]
          env:
            - name: REDISCLI_AUTH
              valueFrom: {secretKeyRef: {name: graphcomics, key: redis-password}}
          ports:
            - {name: redis, containerPort: 6379}
          readinessProbe:
            exec:
              command: [sh, -c, redis-cli -p 6379 ping | grep -q PONG]
            periodSeconds: 5
          livenessProbe:
            tcpSocket: {port: redis}
          resources:  # a rewrite of the append-only file can take as much again as maxmemory
            requests: {cpu: 500m, memory: 5Gi}
            limits: {memory: 8Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: data, mountPath: /data}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 20Gi}
