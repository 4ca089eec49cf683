# From the repository's root: docker build --file deploy/Dockerfile --tag graphcomics .
FROM python:3.11-slim AS build
WORKDIR /source
COPY pyproject.toml README.md ./
COPY protos protos
COPY services services
COPY clients clients
RUN python -m venv /opt/graphcomics && /opt/graphcomics/bin/pip install --no-cache-dir .

FROM python:3.11-slim
COPY --from=build /opt/graphcomics /opt/graphcomics
# Only /tmp need be writable.
ENV PATH=/opt/graphcomics/bin:$PATH HOME=/tmp NUMBA_CACHE_DIR=/tmp/numba
ENV GRAPHCOMICS_LISTEN=0.0.0.0:50051 GRAPHCOMICS_HTTP_LISTEN=0.0.0.0:9090
ENV GRAPHCOMICS_HEARTBEAT_FILE=/tmp/heartbeat
USER 10001:10001
EXPOSE 50051 9090
CMD ["graphcomics-staging"]
