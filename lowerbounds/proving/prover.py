"""Share the branches among workers, and draw the conclusion."""

import dataclasses
import math
import uuid
from concurrent.futures import FIRST_COMPLETED, Future, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from .. import text
from ..deadline import DeadlineExceeded, deadline, expired, seconds_left
from ..errors import InputError, Undecided, describe_exception
from ..exact import count_argument
from ..family import Problem
from ..harness import Player
from ..hunting.counterexample import DEFAULT_TIMEOUT, Counterexample, Trial, seconds_per_game
from ..parallel import MAX_JOBS, available_cores, workers
from ..tasks import pack
from .result import ProveResult

if TYPE_CHECKING:
    from .branch import Trail
    from .explorer import Explorer, Findings

_ALONE_SECONDS = 0.3  # most proofs end before processes would have started
_TASK_SECONDS = 0.4
_LONGER_WHEN_BUSY = 5  # a task's leftovers are needed early only if a worker might fall idle

_explorers: dict[str, "Explorer"] = {}
"""This process's explorer for the latest proof, which keeps its formulas from task to task."""


def prove(
    problem: Problem,
    algorithm: str | Player,
    *,
    budget: int | None = None,
    seed: int = 0,
    timeout: float | None = DEFAULT_TIMEOUT,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> ProveResult:
    """Decide whether an algorithm is right on every real-valued game of one size.

    >>> from lowerbounds import Bimatrix
    >>> result = prove(Bimatrix(3, epsilon="1/2"), "dmp")
    >>> result.verdict, result.queries
    ('confirmed', 5)
    """
    from .explorer import Findings

    trial = Trial.of(problem, algorithm, budget, seed)
    problem.symbolic_game()
    jobs = available_cores() if jobs is None else count_argument("jobs", jobs, most=MAX_JOBS)
    proof = uuid.uuid4().hex, trial, seconds_per_game(timeout)
    findings = Findings(unexplored=[()])
    try:
        with suppress(DeadlineExceeded), deadline(timeout):
            alone = (jobs == 1 and scheduler is None) or not _can_travel(trial, scheduler)
            _explore(proof, findings, math.inf if alone else _ALONE_SECONDS)
            if findings.unexplored and not findings.ending and not expired():
                _share(proof, findings, jobs, scheduler)
    except BrokenProcessPool:
        raise Undecided("a worker process ended without a result: it crashed or exited") from None
    finally:
        _forget_explorers()
    return _conclusion(trial, findings)


def _can_travel(trial: Trial, scheduler: str | None) -> bool:
    try:
        pack(trial)
    except Exception as error:
        if scheduler is None:
            return False
        why = describe_exception(error)
        raise InputError(f"the algorithm cannot be sent to the cluster's workers: {why}") from None
    return True


def _forget_explorers() -> None:
    from ..z3_referee import _one_thread_at_a_time

    with _one_thread_at_a_time:
        _explorers.clear()


def _explore(proof: tuple[str, Trial, Any], findings: "Findings", seconds: float) -> None:
    from ..z3_referee import _one_thread_at_a_time
    from .explorer import Explorer

    name, trial, per_branch = proof
    with _one_thread_at_a_time:
        # Taken out meanwhile, so that one that was interrupted is never used again.
        explorer = _explorers.pop(name, None) or Explorer(trial, trial.player(), per_branch)
        explorer.explore(findings, seconds)
        _explorers.clear()
        if not findings.ending:
            _explorers[name] = explorer


def _task(
    proof: tuple[str, Trial, Any], trail: "Trail", seconds: float, timeout: float | None
) -> "Findings":
    from .explorer import Findings

    findings = Findings(unexplored=[trail])
    with suppress(DeadlineExceeded), deadline(timeout):
        _explore(proof, findings, seconds)
    return findings


def _share(
    proof: tuple[str, Trial, Any], findings: "Findings", jobs: int, scheduler: str | None
) -> None:
    """A branch stays among the unexplored until its task is in, so a deadline loses none."""
    from .branch import position

    running: dict[Future[Findings], Trail] = {}
    with workers(jobs, scheduler) as pool:
        while not expired():
            findings.unexplored = sorted(
                filter(findings.matters, findings.unexplored), key=position
            )
            if not findings.unexplored:
                return
            waiting = [trail for trail in findings.unexplored if trail not in running.values()]
            seconds = _TASK_SECONDS * (_LONGER_WHEN_BUSY if len(waiting) > pool.jobs else 1)
            for trail in waiting[: 2 * pool.jobs - len(running)]:
                left = seconds_left()
                timeout = None if left is None else left + 1
                running[pool.submit(_task, proof, trail, seconds, timeout)] = trail
            for future in wait(running, seconds_left(), FIRST_COMPLETED).done:
                findings.absorb(future.result())
                if (trail := running.pop(future)) in findings.unexplored:
                    findings.unexplored.remove(trail)


def _conclusion(trial: Trial, findings: "Findings") -> ProveResult:
    def result(verdict: str, reason: str, **details: Any) -> ProveResult:
        return ProveResult(
            verdict=verdict, reason=reason, problem=trial.problem, algorithm=trial.name, **details
        )

    found = findings.ending or findings.doubt
    if found and isinstance(found[1], Counterexample):
        failure = dataclasses.replace(found[1], trial=trial)  # and not a worker's copy of it
        match = failure.result
        return result(match.verdict, match.reason, location=match.location, counterexample=failure)
    if found and not isinstance(doubt := found[1], Counterexample):
        where = f" ({doubt.location})" if doubt.location else ""
        return result("undecided", doubt.reason + where, location=doubt.location)
    followed = text.count(findings.branches, "branch", "branches")
    if findings.unexplored:
        reason = f"the deadline came after {followed}, none of them wrong; try a smaller size"
        return result("undecided", reason, branches=findings.branches)
    reason = (
        "the algorithm is right on every game of this size, with "
        f"{text.count(findings.queries, 'query', 'queries')} in the worst case "
        f"({followed}, on Z3's word)"
    )
    return result("confirmed", reason, queries=findings.queries, branches=findings.branches)
