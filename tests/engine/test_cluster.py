"""A real Dask scheduler with two worker processes, on loopback."""

import logging
import os
import signal
from concurrent.futures import ThreadPoolExecutor

import pytest
from distributed import Client, LocalCluster

from lowerbounds import Bimatrix, Links, prove, search, sweep
from lowerbounds.loading import load_reference
from lowerbounds.parallel import workers
from tests.processes import is_gone, lines_of, wait_until

PLAYERS = """
import os, pathlib, time
from algorithms.dmp import dmp

def pausing(problem):
    folder = pathlib.Path(FOLDER)
    with open(folder / "running", "a") as file:
        print(os.getpid(), os.getppid(), file=file)
    while not (folder / "go").exists():
        time.sleep(0.01)
    return (yield from dmp(problem))
"""
FROM_A_FILE = """
from algorithms.dmp import dmp

def asks(problem):
    return (yield from dmp(problem))

def answers(problem):
    while True:
        yield 0, 0
"""


@pytest.fixture(scope="module")
def address():
    with LocalCluster(
        host="127.0.0.1",
        n_workers=2,
        threads_per_worker=1,
        dashboard_address=None,
        silence_logs=logging.CRITICAL,
    ) as cluster:
        yield cluster.scheduler_address


def test_search_prove_and_claims_equal_the_serial_results(address, cli):
    def everything(**where):
        found = search(Links(5, 3), **where)
        proof = prove(Bimatrix(5, epsilon="1/2"), "dmp", **where)
        return found.lower, found.upper, proof.to_json()

    assert everything(scheduler=address) == everything(jobs=1)
    claims = ["claims", "lemma-9", "corollary-18", "--json"]
    spread, serial = cli(*claims, "--scheduler", address), cli(*claims, "--jobs", 1)
    assert (spread.status, spread.json) == (0, serial.json)


def test_a_users_file_reaches_the_workers_of_prove_and_search(address, tmp_path):
    mine = tmp_path / "mine.py"
    mine.write_text(FROM_A_FILE)
    problem = Bimatrix(5, epsilon="1/2")
    algorithm, adversary = (load_reference(f"{mine}:{name}") for name in ("asks", "answers"))
    mine.unlink()
    proof = prove(problem, algorithm, scheduler=address)
    assert (proof.verdict, proof.queries) == ("confirmed", 9)
    assert search(problem, adversary=adversary, scheduler=address).lower == 6


def test_leaving_stops_the_running_tasks(address, tmp_path):
    note = tmp_path / "pid"

    def endless():
        note.write_text(f"{os.getpid()}\n")
        while True:
            pass

    with workers(scheduler=address) as pool:
        with pytest.raises(ZeroDivisionError):
            pool.submit(lambda: 1 / 0).result()
        pool.submit(endless)
        (pid,) = wait_until(lambda: lines_of(note))
    wait_until(lambda: is_gone(pid))


def test_killing_a_worker_in_mid_run_changes_nothing(address, tmp_path):
    mine = tmp_path / "mine.py"
    mine.write_text(PLAYERS.replace("FOLDER", repr(str(tmp_path))))

    def run(**where):
        sizes = {"over": {"k": range(20, 26)}, "options": {"epsilon": "1/2"}}
        return sweep("bimatrix", [f"{mine}:pausing"], ["random"], **sizes, **where)

    with Client(address, set_as_default=False) as client:
        client.wait_for_workers(2)
        victim = min(client.run(os.getpid).values())
    with ThreadPoolExecutor(1) as thread:
        spread = thread.submit(run, scheduler=address)
        try:
            wait_until(lambda: len(lines_of(tmp_path / "running")) == 2)
            source = mine.read_text()
            mine.unlink()  # so the code can only have travelled with the task
            os.kill(victim, signal.SIGKILL)
        finally:
            (tmp_path / "go").touch()
        result = spread.result()
    assert len(lines_of(tmp_path / "running")) == 7
    mine.write_text(source)
    assert result == run(jobs=1)
    assert {cell.verdict for cell in result.cells} == {"confirmed"}
