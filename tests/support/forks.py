"""Runs an installed command in a fork of a process that has already imported its libraries.

The tests start over a hundred services, and the imports are most of what each one costs. The
command's own modules are still imported anew. The embedded stack and deploy/ are tested without
this shortcut.
"""

import gc
import multiprocessing
import os
import runpy
import sys

_LIBRARIES = """
    celery.apps.worker celery.concurrency.prefork celery.worker.consumer kombu.transport.redis
    grpc.aio polars prometheus_client pydantic_settings redis.asyncio shapely
    scipy.cluster.hierarchy scipy.ndimage scipy.sparse.csgraph scipy.spatial
""".split()  # noqa: SIM905
_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload([*_LIBRARIES, __name__])


def _become(command, folder, environment, log):
    gc.freeze()
    os.setsid()
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    output = os.open(log, os.O_WRONLY | os.O_APPEND)
    for descriptor in (1, 2):
        os.dup2(output, descriptor)
    sys.argv = command
    runpy.run_path(command[0], run_name="__main__")


class Fork:
    """With the methods of `Popen` that the tests use."""

    def __init__(self, command, folder, environment, log):
        self._process = _FORKS.Process(target=_become, args=(command, folder, environment, log))
        self._process.start()
        self.pid, self.terminate, self.kill = (
            self._process.pid,
            self._process.terminate,
            self._process.kill,
        )

    def poll(self):
        return self._process.exitcode

    def wait(self, seconds=None):
        self._process.join(seconds)
        assert self.poll() is not None, "the process did not end"
        return self.poll()
