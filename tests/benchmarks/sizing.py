"""What sessions take in Redis, and how a batch scales with the workers."""

import gzip
import time
from collections import defaultdict

import graphcomics
from tests.benchmarks import networks
from tests.support.commands import Commands
from tests.support.deployment import Deployment
from tests.support.graphs import churning
from tests.support.processes import cpu_seconds, eventually


def storage(data):
    with Deployment(limits__cache_bytes=0, lease_seconds=1) as deployment:
        address, store = deployment.start_all(), deployment.redis()

        def size():
            eventually(lambda: not store.exists("gc:1:default:loose"))
            keys = [key for key in store.scan_iter("gc:1:default:*") if b":job:" not in key]
            return sum(store.memory_usage(key, samples=0) for key in keys)

        with graphcomics.connect(address) as client:
            for name, pattern in (
                ("s50", "s50/s50-network?.dat"),
                ("CollegeMsg", "collegemsg/*"),
                ("a2q", networks.LARGE["a2q"]),
            ):
                sizes, session = [0], client.open(sorted(data.glob(pattern)))
                sizes.append(size())
                comic = session.comic(1, 2, split="story")
                sizes.append(size())
                for number in range(100):
                    comic.set_caption("end", str(number))
                print(
                    f"{name}: session {sizes[1] / 1e3:,.0f} kB,",
                    f"comic {(sizes[2] - sizes[1]) / 1e3:,.0f} kB,",
                    f"edit {(size() - sizes[2]) / 1e5:.1f} kB",
                    flush=True,
                )
                session.delete()


def fortnights(data):
    """100 real networks: pairs of neighbouring fortnights of a2q."""
    with gzip.open(next(data.glob(networks.LARGE["a2q"])), "rt") as file:
        rows = [line.split() for line in file]
    start, parts = min(int(row[2]) for row in rows), defaultdict(list)
    for source, target, when in rows:
        parts[(int(when) - start) // (14 * 86400)].append(f"{source},{target}")
    for first in range(10, 110):
        lines = [f"{pair},{wave}\n" for wave in (0, 1) for pair in parts[first + wave]]
        yield "source,target,time\n" + "".join(lines)


def batch(texts, processes):
    with Deployment(lease_seconds=8, threads=1) as deployment:
        deployment.start_redis()
        counts = "--processes", processes, "--interactive-processes", processes
        deployment.start_worker("worker", *counts)
        run = Commands(deployment.folder, GRAPHCOMICS_SERVER=deployment.start_staging())
        for name, chosen in (("warm", texts[:4]), ("in", texts)):
            (deployment.folder / name).mkdir()
            for number, text in enumerate(chosen):
                (deployment.folder / name / f"{name}{number}.csv").write_text(text)
        run("batch", "warm", "-o", "warmed")
        before = {name: cpu_seconds(each) for name, each in deployment.processes.items()}
        start = time.perf_counter()
        with run.start("batch", "in", "-o", "out") as command:
            assert "Drew 100 of 100" in command.communicate()[1]
        took = time.perf_counter() - start
        spent = [f"{n} {cpu_seconds(p) - before[n]:.1f}" for n, p in deployment.processes.items()]
        print(f"  {processes} of each kind: {took:.1f} s; CPU seconds:", *spent, flush=True)
        return took


def main(data):
    storage(data)
    for name, texts in (
        ("100 pairs of fortnights of a2q", list(fortnights(data))),
        ("100 generated networks of 50 nodes", [churning(50, 100, 2, seed) for seed in range(100)]),
    ):
        print(name)
        print(f"  {batch(texts, 1) / batch(texts, 2):.2f} times as fast")
