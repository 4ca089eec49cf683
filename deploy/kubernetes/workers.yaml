apiVersion: apps/v1
kind: Deployment
metadata:
  name: graphcomics-worker
spec:
  selector:
    matchLabels: {app: graphcomics-worker}
  template:
    metadata:
      labels: {app: graphcomics-worker}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      terminationGracePeriodSeconds: 120  # a job that takes longer starts again elsewhere
      containers:
        - name: worker
          image: graphcomics
          imagePullPolicy: IfNotPresent
          command: [graphcomics-worker]
          env:
            - {name: GRAPHCOMICS_REDIS_URL, value: "redis://graphcomics-redis:6379/0"}
            - name: GRAPHCOMICS_REDIS_PASSWORD
              valueFrom: {secretKeyRef: {name: graphcomics, key: redis-password}}
            # The defaults would follow the node's cores, not the pod's.
            - {name: GRAPHCOMICS_PROCESSES, value: "2"}
            - {name: GRAPHCOMICS_THREADS, value: "2"}
            - {name: GRAPHCOMICS_JOB_MEGABYTES, value: "3072"}
          startupProbe:
            exec:
              command: [test, -e, /tmp/heartbeat]
            periodSeconds: 5
            failureThreshold: 60
          livenessProbe:
            exec:
              command: [sh, -c, find /tmp/heartbeat -mmin -2 | grep -q .]
            periodSeconds: 30
            timeoutSeconds: 5
          resources:
            requests: {cpu: "2", memory: 2Gi}
            limits: {memory: 8Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: tmp, emptyDir: {}}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: graphcomics-worker
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: graphcomics-worker}
  minReplicas: 2
  maxReplicas: 20
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 60}
  behavior:
    scaleDown: {stabilizationWindowSeconds: 600}
