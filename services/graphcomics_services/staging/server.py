"""Runs the staging service until it is told to stop, or has been idle for long enough."""

import asyncio
import logging
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any

import grpc
from grpc_health.v1 import health, health_pb2, health_pb2_grpc
from grpc_reflection.v1alpha import reflection

from graphcomics_api.v1.staging_pb2_grpc import add_StagingServiceServicer_to_server
from graphcomics_services.errors import InvalidInput, Unavailable
from graphcomics_services.settings import StagingSettings
from graphcomics_services.staging.backend import Backend
from graphcomics_services.staging.guard import SERVICE, Guard
from graphcomics_services.staging.servicer import Staging
from graphcomics_services.store.connection import store_errors

_OPTIONS = [
    ("grpc.so_reuseport", 0),  # or a second server would silently share the port
    ("grpc.keepalive_time_ms", 60_000),
    ("grpc.http2.min_ping_interval_without_data_ms", 20_000),  # clients ping every 30 s
    ("grpc.http2.max_pings_without_data", 0),
]
_SWEEP_SECONDS = 0.5
_GRACE_SECONDS = 2
_log = logging.getLogger(__name__)


async def serve(settings: StagingSettings) -> None:
    loop, stop = asyncio.get_running_loop(), asyncio.Event()
    loop.set_default_executor(ThreadPoolExecutor(16))
    for number in (signal.SIGTERM, signal.SIGINT):
        loop.add_signal_handler(number, stop.set)

    backend, guard = Backend(settings), Guard()
    server: Any = grpc.aio.server(interceptors=[guard], options=_OPTIONS)
    checks = health.aio.HealthServicer()
    add_StagingServiceServicer_to_server(Staging(backend), server)
    health_pb2_grpc.add_HealthServicer_to_server(checks, server)
    reflection.enable_server_reflection(
        [SERVICE, health.SERVICE_NAME, reflection.SERVICE_NAME], server
    )
    for address in settings.listen.split(","):
        try:
            server.add_insecure_port(address)
        except RuntimeError:
            raise InvalidInput(
                f"Cannot listen on {address}: it is in use, or not an address of this machine. "
                "Choose another with --listen."
            ) from None
    listening = asyncio.create_task(backend.signals.listen())
    await server.start()
    _log.info("Listening on %s", settings.listen)

    was_healthy = None
    while not stop.is_set() and not 0 < settings.idle_seconds < guard.idle_seconds():
        healthy = await _sweep(backend, guard)
        if healthy != was_healthy:
            _log.log(
                logging.INFO if healthy else logging.WARNING,
                "Redis is %s",
                "up" if healthy else "down",
            )
            statuses = health_pb2.HealthCheckResponse
            for name in ("", SERVICE):
                await checks.set(name, statuses.SERVING if healthy else statuses.NOT_SERVING)
        was_healthy = healthy
        with suppress(TimeoutError):
            await asyncio.wait_for(stop.wait(), _SWEEP_SECONDS)
    await checks.enter_graceful_shutdown()
    await server.stop(_GRACE_SECONDS)
    listening.cancel()


async def _sweep(backend: Backend, guard: Guard) -> bool:
    """Whether the store answered."""
    try:
        with store_errors():
            if await asyncio.to_thread(backend.sweep):
                guard.note_activity()
    except Unavailable:
        return False
    return True
