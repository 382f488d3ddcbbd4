"""Compiled code arrives in the background, and the next process finds it in the cache."""

import subprocess
import sys

import pytest

from lowerbounds.core import warming
from lowerbounds.core.deadline import deadline
from tests.support.processes import Command, wait_until

LOOPS = """
from lowerbounds.core.compiling import compiled

@compiled
def double(number):
    return 2 * number

def warm_up():
    assert double(2) == 4
"""
ASKS = """
from lowerbounds.core import warming
at_first = warming.is_ready("loops", 2**30)
warming.wait_for("loops", 2**30)
print(at_first, warming.is_ready("loops", 2**30))
"""
THEN_COMPILES = """
import sys, numba, numpy
print("numba.np.arraymath" in sys.modules)
total = numba.njit(lambda count: numpy.ones(count).cumsum().sum())(3)
print(total, "numba.np.arraymath" in sys.modules)
"""
SLOW = """
import os, sys, time

def warm_up():
    if "slow" not in sys.argv:
        from lowerbounds.core.compiling import NotCached
        raise NotCached
    while not os.path.exists("go"):
        time.sleep(0.01)
    open("done", "w").close()
"""


def test_the_first_run_does_not_wait_and_the_second_need_not(tmp_path):
    (tmp_path / "loops.py").write_text(LOOPS)

    def run():
        command = [sys.executable, "-c", ASKS]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout

    assert [run(), run()] == ["False True\n", "True True\n"]


def test_loading_leaves_the_compiler_asleep_and_able(tmp_path):
    (tmp_path / "loops.py").write_text(LOOPS)
    subprocess.run([sys.executable, "-c", ASKS], cwd=tmp_path, check=True)
    command = [sys.executable, "-c", ASKS + THEN_COMPILES]
    printed = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    assert printed == "True True\nFalse\n6.0 True\n"


def test_nothing_is_loaded_without_the_memory_for_it():
    assert not warming.is_ready("no_such_module", warming.LOADING_BYTES - 1)


def test_nothing_is_loaded_just_before_a_deadline():
    with deadline(2):
        assert not warming.is_ready("no_such_module", 2**30)


@pytest.mark.parametrize("finished", [False, True])
def test_the_compiler_outlives_only_a_search_that_finished(tmp_path, finished):
    (tmp_path / "slow.py").write_text(SLOW)
    script = "from lowerbounds.core import warming; warming.is_ready('slow', 2**30)"
    with Command(tmp_path, "-c", script + "; warming.let_finish()" * finished) as command:
        command.process.wait()
        if finished:
            (tmp_path / "go").touch()
        wait_until(lambda: not command.running())
    assert (tmp_path / "done").exists() == finished
