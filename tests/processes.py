"""Watching processes that the tests started."""

import time

import psutil


def wait_until(condition, seconds=60):
    """The limit only keeps a broken run from hanging the suite."""
    ends = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < ends, "the awaited event never happened"
        time.sleep(0.005)
    return found


def is_gone(pid):
    try:
        return psutil.Process(int(pid)).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def lines_of(path):
    return path.read_text().splitlines() if path.exists() else []
