# One machine. See docs/operations.md.
name: graphcomics

x-service: &service
  image: graphcomics
  build: {context: .., dockerfile: deploy/Dockerfile}
  pull_policy: build
  init: true
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  restart: unless-stopped
  depends_on:
    redis: {condition: service_healthy}

x-store: &store
  GRAPHCOMICS_REDIS_URL: redis://redis:6379/0
  GRAPHCOMICS_REDIS_PASSWORD: ${GRAPHCOMICS_REDIS_PASSWORD:?set it to a random text}

services:
  redis:
    image: redis:7
    command:
      - redis-server
      - /etc/redis/redis.conf
      - --bind
      - 0.0.0.0
      - --requirepass
      - ${GRAPHCOMICS_REDIS_PASSWORD}
      - --maxmemory
      - ${REDIS_MEMORY:-2gb}
    environment:
      REDISCLI_AUTH: ${GRAPHCOMICS_REDIS_PASSWORD}
    volumes:
      - ./redis.conf:/etc/redis/redis.conf:ro
      - data:/data
    restart: unless-stopped
    healthcheck:
      test: [CMD-SHELL, redis-cli -p 6379 ping | grep -q PONG]
      interval: 5s

  staging:
    <<: *service
    environment:
      <<: *store
      GRAPHCOMICS_ROOT_TOKEN: ${GRAPHCOMICS_ROOT_TOKEN:?set it to 24 or more random characters}
    # Without TLS, so only for this machine or a proxy on it.
    ports: ["127.0.0.1:50051:50051", "127.0.0.1:9090:9090"]
    stop_grace_period: 20s
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import http.client as h; c = h.HTTPConnection("127.0.0.1:9090"); c.request("GET", "/readyz"); exit(c.getresponse().status != 200)
      interval: 10s

  worker:
    <<: *service
    command: [graphcomics-worker]
    environment:
      <<: *store
      GRAPHCOMICS_PROCESSES: "2"
    deploy: {replicas: 2}
    stop_grace_period: 2m
    healthcheck:
      test: [CMD-SHELL, find /tmp/heartbeat -mmin -1 | grep -q .]
      interval: 20s

volumes:
  data:
