"""Settings of the staging service and the workers, from GRAPHCOMICS_* variables or flags."""

import os
import sys
from typing import Literal, TypeVar

from pydantic import Field, FilePath, SecretStr, ValidationError
from pydantic_settings import BaseSettings, SettingsConfigDict, SettingsError

from graphcomics_services.limits import Limits
from graphcomics_services.logs import start_logging


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix="GRAPHCOMICS_",
        env_nested_delimiter="__",
        env_ignore_empty=True,
        allow_inf_nan=False,
        cli_kebab_case=True,
        cli_implicit_flags=True,
        cli_avoid_json=True,
        cli_hide_none_type=True,
    )

    redis_url: str = Field(
        "redis://127.0.0.1:6379/0",
        pattern="^(rediss?|unix)://",
        description="redis://, rediss:// or unix:// URL of the store and job queue",
        repr=False,
    )
    redis_password: SecretStr | None = Field(None, description="if the URL does not hold it")
    redis_ca: FilePath | None = Field(None, description="the authority behind a rediss:// server")
    lease_seconds: float = Field(
        8, gt=0, description="how long a silent worker keeps its job before another gets it"
    )
    history: int = Field(10_000, ge=2, description="revisions that a session keeps")
    log_level: Literal["debug", "info", "warning", "error"] = Field(
        "info", description="debug logs reading calls too"
    )
    limits: Limits = Limits()


class StagingSettings(Settings):
    """Serves the Graph Comics gRPC API."""

    listen: str = Field(
        "127.0.0.1:50051", description="host:port or unix:PATH; several with commas"
    )
    root_token: SecretStr | None = Field(None, min_length=24, description="the operator's token")
    allow_anonymous: bool = Field(
        False, description="listen beyond loopback although there are no tokens"
    )
    trust_sockets: bool = Field(False, description="whoever reaches a unix: socket is the operator")
    tls_cert: FilePath | None = Field(None, description="PEM chain; turns TLS on for host:port")
    tls_key: FilePath | None = Field(None, description="its PEM key")
    tls_client_ca: FilePath | None = Field(
        None, description="demand client certificates from this authority"
    )
    http_listen: str = Field(
        "", pattern=r"^(.+:\d{1,5})?$", description="host:port for /metrics, /livez and /readyz"
    )
    drain_seconds: float = Field(
        10, ge=0, description="after SIGTERM, for calls that are under way"
    )
    idle_seconds: float = Field(0, ge=0, description="exit after so long without work; 0: never")


class WorkerSettings(Settings):
    """Runs Graph Comics jobs: reading, layout, automatic splits and outlines."""

    processes: int = Field(os.cpu_count() or 1, ge=1, description="long jobs that run at once")
    interactive_processes: int = Field(
        2, ge=1, description="short jobs that run at once, beside those"
    )
    queues: Literal["both", "bulk", "interactive"] = Field("both", description="which jobs to take")
    threads: int = Field(min(os.cpu_count() or 1, 16), ge=1, description="for one large layout")
    job_seconds: float = Field(3600, gt=0, description="a job that takes longer fails")
    job_megabytes: int = Field(8192, ge=1, description="a job whose process grows larger fails")
    heartbeat_file: str = Field("", description="touched every five seconds, for a liveness probe")


Kind = TypeVar("Kind", bound=Settings)


def start_program(kind: type[Kind], program: str) -> Kind:
    """Reads the settings and sets up logging, or exits with one line about a wrong setting."""
    try:
        settings = kind(_cli_parse_args=True, _cli_prog_name=program)  # type: ignore[call-arg]
    except ValidationError as error:
        first = error.errors()[0]
        name = "__".join(map(str, first["loc"])).upper()
        unknown = first["type"] == "unexpected_keyword_argument"
        cause = "There is no such setting. See --help." if unknown else first["msg"]
        sys.exit(f"{program}: GRAPHCOMICS_{name} (or its flag) is wrong: {cause}")
    except SettingsError as error:
        sys.exit(f"{program}: {error}")
    secrets = [
        each.get_secret_value() for each in vars(settings).values() if isinstance(each, SecretStr)
    ]
    start_logging(settings.log_level, secrets)
    return settings
