import time
from statistics import median


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def medians(rounds, **rivals):
    """The rivals take turns, so that a busy moment slows them alike."""
    times = [{name: seconds(work) for name, work in rivals.items()} for _ in range(rounds)]
    return {name: median(each[name] for each in times) for name in rivals}
