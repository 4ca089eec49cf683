"""What happens around every RPC of the staging service: checks, error codes and activity."""

import logging
import time
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import aclosing, asynccontextmanager
from typing import Any

import grpc
from google.protobuf.message import Message

from graphcomics_api.text import printable
from graphcomics_api.v1.staging_pb2 import DESCRIPTOR
from graphcomics_services.errors import ServiceError
from graphcomics_services.staging.checks import check_fields
from graphcomics_services.store.connection import store_errors

SERVICE = DESCRIPTOR.services_by_name["StagingService"].full_name
_log = logging.getLogger(__name__)


class Guard(grpc.aio.ServerInterceptor):
    def __init__(self) -> None:
        self._open_calls, self._last_active = 0, time.monotonic()

    def note_activity(self) -> None:
        self._last_active = time.monotonic()

    def idle_seconds(self) -> float:
        return 0 if self._open_calls else time.monotonic() - self._last_active

    async def intercept_service(
        self,
        continuation: Callable[[grpc.HandlerCallDetails], Awaitable[Any]],
        handler_call_details: grpc.HandlerCallDetails,
    ) -> Any:
        handler, method = await continuation(handler_call_details), handler_call_details.method
        if handler is None or not method.startswith(f"/{SERVICE}/"):
            return handler

        async def answer(request: Any, context: Any) -> Any:
            async with self._guarded(method, request, context):
                return await (handler.unary_unary or handler.stream_unary)(request, context)

        async def stream(request: Any, context: Any) -> AsyncIterator[Any]:
            async with (
                self._guarded(method, request, context),
                aclosing(handler.unary_stream(request, context)) as messages,
            ):
                async for message in messages:
                    yield message

        if handler.response_streaming:
            return handler._replace(unary_stream=stream)
        kind = "stream_unary" if handler.request_streaming else "unary_unary"
        return handler._replace(**{kind: answer})

    @asynccontextmanager
    async def _guarded(self, method: str, request: object, context: Any) -> AsyncIterator[None]:
        self._open_calls += 1
        try:
            with store_errors():
                if isinstance(request, Message):
                    check_fields(request)
                yield
        except ServiceError as error:
            await context.abort(grpc.StatusCode[error.code], printable(str(error))[:2000])
        except Exception:
            _log.exception("%s failed", method)
            await context.abort(grpc.StatusCode.INTERNAL, _FAULT)
        finally:
            self._open_calls -= 1
            self.note_activity()


_FAULT = "A fault in Graph Comics stopped this request. The service's log has the details."
