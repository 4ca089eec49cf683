import os
import shutil
import signal
import socket
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path

import redis

from graphcomics_api.home import Home
from graphcomics_services.local.supervisor import valkey_command
from graphcomics_services.settings import Settings
from graphcomics_services.store.workspace import Workspace
from tests.support.commands import BIN, ROOT
from tests.support.processes import assert_gone, eventually, family_of


class Deployment:
    """Each service as a process of its own, on private sockets."""

    def __init__(self):
        self.folder = Path(tempfile.mkdtemp(prefix="gc-", dir="/tmp"))  # socket paths must be short
        self.url = f"unix://{self.folder}/redis.sock"
        self.environment = {"GRAPHCOMICS_REDIS_URL": self.url, "GRAPHCOMICS_LEASE_SECONDS": "1.5"}
        self.environment["NUMBA_CACHE_DIR"] = str(Home.default().path / "cache")  # compile once
        self._processes = {}

    def __enter__(self):
        return self

    def __exit__(self, *details):
        for name in list(self._processes):
            self.kill(name)
        shutil.rmtree(self.folder)

    def _start(self, name, *command):
        with (self.folder / f"{name}.log").open("a") as log:
            self._processes[name] = subprocess.Popen(
                command,
                cwd=self.folder,
                env=os.environ | self.environment,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )

    def start_redis(self):
        """The system's Redis with the settings in deploy/ if there is one, else Valkey."""
        path = self.folder / "redis.sock"
        command = valkey_command(path)
        if system := shutil.which("redis-server"):
            command = [system, ROOT / "deploy" / "redis.conf", "--port", "0", "--unixsocket", path]
        self._start("redis", *command)

        def answers():
            with suppress(redis.ConnectionError), self.redis() as connection:
                return connection.ping()

        eventually(answers)

    def start_worker(self, name="worker"):
        self._start(
            name, BIN / "graphcomics-worker", "--processes", "1", "--interactive-processes", "1"
        )

    def start_staging(self, name="staging"):
        path = self.folder / f"{name}.sock"
        self._start(name, BIN / "graphcomics-staging", "--listen", f"unix:{path}")

        def answers():
            with socket.socket(socket.AF_UNIX) as probe:
                return probe.connect_ex(str(path)) == 0

        eventually(answers)
        return f"unix:{path}"

    def start_all(self):
        self.start_redis()
        self.start_worker()
        return self.start_staging()

    def kill(self, name):
        process = self._processes.pop(name)
        family = family_of(process.pid)
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()
        assert_gone(family)

    def redis(self):
        return redis.Redis.from_url(self.url, retry=None)

    def workspace(self, **settings):
        return Workspace(Settings(redis_url=self.url, **settings))
