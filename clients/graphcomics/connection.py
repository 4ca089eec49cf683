"""The channel to a service: retries, errors, and waiting for jobs."""

import math
import os
import random
import threading
import time
from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from typing import Any

import grpc

from graphcomics import embedded
from graphcomics.channels import Tls, addresses_of, channel_to
from graphcomics.errors import (
    CancelledError,
    GraphComicsError,
    InvalidInputError,
    UnavailableError,
    error_from,
)
from graphcomics.operation import Operation, Progress
from graphcomics_api.home import Home
from graphcomics_api.v1 import staging_pb2 as api
from graphcomics_api.v1.staging_pb2_grpc import StagingServiceStub

# Gets what is wrong when the service goes away, and an empty text when it is back.
Outage = Callable[[str], None]

RETRY_SECONDS = 15.0
QUEUED = " (queued)"  # ends what `progress` is told of a job that waits for a worker
_TLS_HINT = " and that GRAPHCOMICS_CA, GRAPHCOMICS_CERT and GRAPHCOMICS_KEY suit it"


class Connection:
    def __init__(
        self,
        server: str | None,
        token: str | None,
        progress: Progress | None,
        patience: float = RETRY_SECONDS,
        outage: Outage | None = None,
        tls: Tls | None = None,
    ) -> None:
        self._progress, self._patience, self._outage = progress, patience, outage
        self._trouble = self._address = ""
        self._server = server or os.environ.get("GRAPHCOMICS_SERVER", "")
        self._addresses, self._tls, self._failures = addresses_of(self._server), tls or Tls(), 0
        token = (token or os.environ.get("GRAPHCOMICS_TOKEN", "")).strip()
        if not (token.isascii() and token.isprintable()):
            raise InvalidInputError("The token has characters that no token has. Copy it again.")
        self._metadata = (("authorization", f"Bearer {token}"),) if token else ()
        self._home, self._lock = Home.default(), threading.Lock()
        self._channel: grpc.Channel | None = None
        self._reached = self._closed = False

    @property
    def server(self) -> str:
        """Empty for the embedded stack."""
        return self._server

    def progress(self, doing: str, share: float) -> None:
        operation = Operation.current()
        operation.pause()
        if report := operation.progress or self._progress:
            report(doing, share)

    def _note(self, trouble: str) -> None:
        self._reached |= not trouble
        if trouble != self._trouble:
            self._trouble = trouble
            if self._outage:
                self._outage(trouble)

    def close(self) -> None:
        with self._lock:
            self._closed = True
            if self._channel:
                self._channel.close()

    def _stub(self) -> StagingServiceStub:
        with self._lock:
            if self._closed:
                raise CancelledError("This client is closed. Connect again.")
            if self._channel is None:
                addresses = self._addresses or [self._embedded_address()]
                self._channel = channel_to(addresses[self._failures % len(addresses)], self._tls)
                self._current = StagingServiceStub(self._channel)
            return self._current

    def _embedded_address(self) -> str:
        self.progress("Starting", 0)
        try:
            address = embedded.ensure(self._home, upgrade=not self._reached).address
        except UnavailableError:
            if not (self._reached and math.isinf(self._patience)):
                raise
            address = self._address  # calls fail as before, and the stack is started again
        self._address = address
        self.progress("Starting", 1)
        return address

    def call(self, method: str, request: Any) -> Any:
        """One RPC, tried again while the service is away. `request` may be a function that gives
        a fresh stream of requests for each try."""
        since = time.monotonic()
        while True:
            Operation.current().pause()
            try:
                sent, stub = request() if callable(request) else request, self._stub()
                response = getattr(stub, method)(sent, metadata=self._metadata)
            except grpc.RpcError as error:
                self._recover(error, since, stub)
            else:
                self._note("")
                return response

    def stream(self, method: str, request: Callable[[], Any]) -> Generator[Any, None, None]:
        """A streaming RPC. After a break it starts again with a new `request()`."""
        since = None
        while True:
            responses = getattr(stub := self._stub(), method)(request(), metadata=self._metadata)
            try:
                with Operation.current().stopping(responses.cancel):
                    for response in responses:
                        self._note("")
                        since = None
                        yield response
            except grpc.RpcError as error:
                self._recover(error, since := since or time.monotonic(), stub)
            else:
                return

    def replay(self, method: str, request: Any) -> Iterator[Any]:
        """A stream that is the same each time it is asked for, with no gap or repeat."""
        given = seen = 0

        def restart() -> Any:
            nonlocal seen
            seen = 0
            return request

        for response in self.stream(method, restart):
            seen += 1
            if seen > given:
                given = seen
                yield response

    def _recover(self, error: grpc.RpcError, since: float, stub: StagingServiceStub) -> None:
        """Returns if another try makes sense, and raises the SDK's error if not."""
        code, details, operation = error.code(), error.details() or "", Operation.current()
        operation.pause()
        if code is grpc.StatusCode.UNIMPLEMENTED:
            raise GraphComicsError(
                f"The server at {self._server} does not know this request. "
                "Check the address, or upgrade the server."
            ) from None
        trailers: Any = error.trailing_metadata() or ()
        throttled = "retry-after" in dict(trailers)
        if throttled and time.monotonic() - since < self._patience:
            operation.pause(random.uniform(0.05, 0.5))
            return
        # A service that shuts down cancels its open streams.
        if self._closed or code not in (grpc.StatusCode.UNAVAILABLE, grpc.StatusCode.CANCELLED):
            raise self._error(code.name, details) from None
        from_service, waited = "store" in details, time.monotonic() - since
        trouble, remedy = details, ""
        if not from_service and self._server:
            trouble = f"Cannot reach a Graph Comics server at {self._server}."
            remedy = (
                f" Check that it is running{_TLS_HINT if 'tls://' in self._server else ''}, "
                "or leave out --server and GRAPHCOMICS_SERVER to work locally."
            )
        elif not from_service:
            trouble = "The embedded stack does not answer."
            remedy = f" See the logs in {self._home.path}."
        with self._lock:
            # Other calls on the same channel come here too, and must not skip a further replica.
            if not from_service and self._channel and stub is self._current:
                self._channel, self._failures = None, self._failures + 1
        never_there = (
            self._server
            and not self._reached
            and (from_service or self._failures >= len(self._addresses))
        )
        if waited > self._patience or never_there:
            raise UnavailableError(trouble + remedy) from None
        self._note(trouble)
        operation.pause(min(0.1 + waited / 10, 1))

    def _error(self, code: str, message: str) -> GraphComicsError:
        local_fault = code == GraphComicsError.code and not self._server
        return error_from(
            code,
            f"{message} The logs are in {self._home.path / 'logs'}." if local_fault else message,
        )

    def wait(self, job: api.Job) -> api.Job:
        """Follows a job to its success. An interrupt, or an error in `progress`, cancels it."""
        request = api.WatchJobRequest(job_id=job.id)
        try:
            for response in self.stream("WatchJob", lambda: request):
                job = response.job
                waiting = job.state == api.JOB_STATE_QUEUED
                self.progress(f"{job.description}{QUEUED if waiting else ''}", job.progress)
        except BaseException as error:
            if Operation.current().cancelled or not isinstance(error, GraphComicsError):
                self.try_once("CancelJob", api.CancelJobRequest(job_id=job.id))
            raise
        if job.state == api.JOB_STATE_CANCELLED:
            raise CancelledError(f"{job.description} was cancelled, and changed nothing.")
        if job.state == api.JOB_STATE_FAILED:
            raise self._error(job.error_code, job.error_message)
        return job

    def try_once(self, method: str, request: Any) -> None:
        """For cleaning up, which must neither hang nor hide the error that led to it."""
        if self._channel and not self._closed:
            with suppress(grpc.RpcError):
                getattr(self._current, method)(request, metadata=self._metadata, timeout=3)
