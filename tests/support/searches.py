"""What the tests of `search` share."""

import itertools
import json
from pathlib import Path

from lowerbounds import Dag, search
from lowerbounds.core import warming
from lowerbounds.protocols.search import climbing
from lowerbounds.protocols.search.resources import Share
from proofs_check import kernel

EXAMPLES = Path(__file__).parents[2] / "examples"
DIAMOND = [("o", "a"), ("o", "a"), ("a", "d"), ("o", "d")]


def diamond(players):
    return Dag(players, DIAMOND, "o", "d")


def as_stored(result):
    return json.loads(json.dumps(result.certificate()))


def certified(problem, **terms):
    """A finished search whose bounds the kernel accepts, with nothing taken on trust."""
    result = search(problem, jobs=1, **terms)
    assert result.verdict == "finished", result
    certificate = as_stored(result)
    assert (certificate["lower"], certificate["upper"]) == (result.lower, result.upper)
    outcome = kernel.check(certificate)
    assert outcome.status == "valid", outcome
    return result


def compile_at_once(searcher_module, monkeypatch):
    """Compiled from the first step, with a slice for each few steps."""
    searcher_module.warm_up()
    monkeypatch.setattr(warming, "is_ready", lambda *_: True)
    monkeypatch.setattr(climbing, "PLAIN_SECONDS", 0)
    monkeypatch.setattr(climbing, "_SLICE_SECONDS", 0.002)
    monkeypatch.setattr(searcher_module, "_STEPS", 50)


def in_turns(searcher, budget):
    """Its workers take turns on one thread, so every run is the same. Returns the answer, and how
    many turns it took."""
    questions = [searcher.question(budget, at, Share()) for at in range(searcher.workers)]
    for turn, question in enumerate(itertools.cycle(questions)):
        if searcher.is_full():
            searcher.make_room()
        if (answer := next(question)) is not None:
            return answer, turn


def asking(queries, output=None):
    def fixed_plan(problem):
        for query in queries:  # noqa: UP028 (a list cannot be sent answers)
            yield query
        return output

    return fixed_plan
