import time

import psutil


def eventually(condition, seconds=30):
    """The condition's first true value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.02)
    return value


def family_of(pid):
    process = psutil.Process(pid)
    return [process, *process.children(recursive=True)]


def _lives(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def assert_gone(processes):
    eventually(lambda: not any(map(_lives, processes)), 15)


def cpu_seconds(*processes):
    """Of subprocesses and their descendants."""
    return sum(sum(each.cpu_times()[:4]) for one in processes for each in family_of(one.pid))


def megabytes(*processes):
    """Pages that several of them share count once."""
    family = [each for one in processes for each in family_of(one.pid)]
    return sum(each.memory_full_info().pss for each in family) / 2**20
