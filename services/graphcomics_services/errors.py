"""Failures that a user can act on. Each names the gRPC status that carries it."""


class ServiceError(Exception):
    code = "INTERNAL"


class InvalidInput(ServiceError):
    code = "INVALID_ARGUMENT"


class NotFound(ServiceError):
    code = "NOT_FOUND"


class Refused(ServiceError):
    """The request is well formed, but the rules of the comic forbid it."""

    code = "FAILED_PRECONDITION"


class Stale(ServiceError):
    """The request refers to a state that another edit has replaced."""

    code = "ABORTED"


class OverLimit(ServiceError):
    code = "RESOURCE_EXHAUSTED"


class SlowDown(OverLimit):
    """The same request will do a moment later."""


class Unavailable(ServiceError):
    code = "UNAVAILABLE"


class StoreFull(Unavailable):
    def __init__(self) -> None:
        super().__init__("The store is full. Delete sessions, or give Redis more memory.")


class Unauthenticated(ServiceError):
    code = "UNAUTHENTICATED"


class Denied(ServiceError):
    code = "PERMISSION_DENIED"


def error_from(code: str, message: str) -> ServiceError:
    """Rebuilds the error that a job recorded."""
    kinds = {kind.code: kind for kind in ServiceError.__subclasses__()}
    return kinds.get(code, ServiceError)(message)
