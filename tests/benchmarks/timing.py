import subprocess
import sys
import threading
import time
from statistics import median

import psutil


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def medians(rounds, **rivals):
    """The rivals take turns, so that a busy moment slows them alike."""
    times = [{name: seconds(work) for name, work in rivals.items()} for _ in range(rounds)]
    return {name: median(each[name] for each in times) for name in rivals}


def print_time_and_memory(work):
    """Prints the seconds, and the peak resident MiB above the start and in all."""
    process, done = psutil.Process(), threading.Event()
    sizes = [process.memory_info().rss]

    def watch():
        while not done.wait(0.005):
            sizes.append(process.memory_info().rss)

    threading.Thread(target=watch).start()
    took = seconds(work)
    done.set()
    print(took, (max(sizes) - sizes[0]) / 2**20, max(sizes) / 2**20)


def in_new_process(module, *arguments, rounds=3):
    """The medians of what `print_time_and_memory` prints there."""
    command = [sys.executable, "-m", module, *map(str, arguments)]
    runs = [
        subprocess.run(command, check=True, capture_output=True).stdout.split()
        for _ in range(rounds)
    ]
    return [median(map(float, column)) for column in zip(*runs, strict=True)]
