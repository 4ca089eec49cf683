"""Settings of the staging service and the workers, from GRAPHCOMICS_* variables or flags."""

import logging
import os
import sys
from typing import TypeVar

from pydantic import Field, ValidationError
from pydantic_settings import BaseSettings, SettingsConfigDict

from graphcomics_services.limits import Limits


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix="GRAPHCOMICS_", env_nested_delimiter="__", cli_kebab_case=True
    )

    redis_url: str = Field(
        "redis://127.0.0.1:6379/0",
        pattern="^(rediss?|unix)://",
        description="redis://, rediss:// or unix:// URL of the store and job queue",
    )
    lease_seconds: float = Field(
        8, gt=0, description="how long a silent worker keeps its job before another gets it"
    )
    limits: Limits = Limits()


class StagingSettings(Settings):
    """Serves the Graph Comics gRPC API."""

    listen: str = Field(
        "127.0.0.1:50051", description="host:port or unix:PATH; several with commas"
    )
    idle_seconds: float = Field(0, ge=0, description="exit after so long without work; 0: never")


class WorkerSettings(Settings):
    """Runs Graph Comics jobs: reading, layout, automatic splits and outlines."""

    processes: int = Field(os.cpu_count() or 1, ge=1, description="jobs that run at once")
    threads: int = Field(min(os.cpu_count() or 1, 16), ge=1, description="for one large layout")


Kind = TypeVar("Kind", bound=Settings)


def start_program(kind: type[Kind], program: str) -> Kind:
    """Sets up logging and reads the settings, or exits with one line about a wrong one."""
    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(levelname)s %(name)s %(message)s")
    try:
        return kind(_cli_parse_args=True, _cli_prog_name=program)  # type: ignore[call-arg]
    except ValidationError as error:
        first = error.errors()[0]
        name = "__".join(map(str, first["loc"])).upper()
        sys.exit(f"{program}: GRAPHCOMICS_{name} (or its flag) is wrong: {first['msg']}")
