import json
import os
import shutil
import signal
import socket
import subprocess
import tempfile
from contextlib import closing, suppress
from http.client import HTTPConnection
from pathlib import Path

import redis

from graphcomics_api.home import Home
from graphcomics_services.local.supervisor import valkey_command
from graphcomics_services.settings import Settings
from graphcomics_services.store.workspace import Workspace
from tests.support.commands import BIN, ROOT
from tests.support.forks import Fork
from tests.support.processes import assert_gone, eventually, family_of


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def listens(address):
    """`address` is a socket's path, or a port on loopback."""
    is_port = isinstance(address, int)
    with socket.socket(socket.AF_INET if is_port else socket.AF_UNIX) as probe:
        return probe.connect_ex(("127.0.0.1", address) if is_port else str(address)) == 0


def http_get(port, path):
    with closing(HTTPConnection("127.0.0.1", port, timeout=10)) as connection:
        connection.request("GET", path)
        answer = connection.getresponse()
        return answer.status, answer.read().decode()


class Deployment:
    """Each service as a process of its own, on private sockets."""

    def __init__(self, forked=False, **settings):
        self._forked = forked
        self.folder = Path(tempfile.mkdtemp(prefix="gc-", dir="/tmp"))  # socket paths must be short
        self.url = f"unix://{self.folder}/redis.sock"
        cache = os.environ.get("NUMBA_CACHE_DIR", Home.default().path / "cache")
        self.environment = {"NUMBA_CACHE_DIR": str(cache)}  # compile once
        self.set(**{"redis_url": self.url, "lease_seconds": 1.5} | settings)
        self.processes = {}

    def __enter__(self):
        return self

    def __exit__(self, *details):
        for name in list(self.processes):
            self.kill(name)
        shutil.rmtree(self.folder)

    def set(self, **settings):
        """For the processes that start from now on."""
        self.environment |= {f"GRAPHCOMICS_{name.upper()}": str(x) for name, x in settings.items()}

    def start(self, name, *command, environment=None):
        with (self.folder / f"{name}.log").open("a") as log:
            self.processes[name] = subprocess.Popen(
                list(map(str, command)),
                cwd=self.folder,
                env=os.environ | (environment or self.environment),
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        return self.processes[name]

    def _start_service(self, name, *command):
        if not self._forked:
            return self.start(name, *command)
        (log := self.folder / f"{name}.log").touch()
        environment = os.environ | self.environment
        self.processes[name] = Fork([*map(str, command)], self.folder, environment, log)
        return self.processes[name]

    def start_redis(self, *flags):
        """The system's Redis with the settings in deploy/ if there is one, else Valkey."""
        path = self.folder / "redis.sock"
        command = valkey_command(path)
        if system := shutil.which("redis-server"):
            command = [system, ROOT / "deploy" / "redis.conf", "--port", "0", "--unixsocket", path]
        self.start("redis", *command, *flags)

        def answers():
            with suppress(redis.ConnectionError), self.redis() as connection:
                try:
                    return connection.ping()
                except redis.AuthenticationError:
                    return True

        eventually(answers)

    def start_worker(self, name="worker", *flags):
        counts = "--processes", "1", "--interactive-processes", "1"
        self._start_service(name, BIN / "graphcomics-worker", *counts, *flags)

    def start_staging(self, name="staging", *flags, port=None):
        path = self.folder / f"{name}.sock"
        address = f"127.0.0.1:{port}" if port else f"unix:{path}"
        process = self._start_service(
            name, BIN / "graphcomics-staging", "--listen", address, *flags
        )
        eventually(lambda: process.poll() is not None or listens(port or path))
        assert process.poll() is None, self.log(name)
        return address

    def start_all(self):
        self.start_redis()
        self.start_worker()
        return self.start_staging()

    def kill(self, name):
        process, family = self.processes.pop(name), []
        if process.poll() is None:
            family = family_of(process.pid)
            process.kill()  # a new fork may not lead its own group yet
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()
        assert_gone(family)

    def log(self, name):
        return (self.folder / f"{name}.log").read_text()

    def entries(self, name):
        return [json.loads(line) for line in self.log(name).splitlines() if line.startswith("{")]

    def redis(self):
        return redis.Redis.from_url(self.url, retry=None)

    def contents(self):
        """All that is stored, but for the job queue."""
        with self.redis() as store:
            return {key: store.dump(key) for key in store.scan_iter() if b":_queue:" not in key}

    def workspace(self, name="default", **settings):
        return Workspace(Settings(redis_url=self.url, **settings), name)
