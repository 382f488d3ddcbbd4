"""An adversary as an automaton. A generator cannot be copied, so each branch replays it."""

import hashlib
import random
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from ..errors import InputError
from ..harness import Coroutine, Player, start_adversary
from .memory import snapshot
from .space import Space

_MOST_MINDS_OF_A_FIXED_GAME = 4

History = tuple[tuple[int, Any], ...]
"""Queries, by their number, each with its answer."""


class Foul(Exception):
    """The adversary broke a rule when asked the queries in `args[0]`."""


def digest(text: str) -> int:
    """A name that is the same in every process, and too long to collide."""
    return int.from_bytes(hashlib.blake2b(text.encode(), digest_size=16).digest())


class Machine:
    """A *mind* names all the histories that leave the adversary the same."""

    def __init__(self, space: Space, adversary: Player, seed: int) -> None:
        self.problem, self.adversary, self.seed = space.problem, adversary, seed
        self.queries = space.legal_queries
        self.declared = getattr(adversary, "remembers", None)
        self.merges = True
        """False once a mind could not be described, and had to be named by its history."""
        self._histories: dict[int, History] = {}
        self._steps: dict[tuple[int, int], tuple[Any, int]] = {}
        generator = self._replayed(())
        self.start = self._mind(generator, ())
        _close(generator)

    def step(self, mind: int, query: int) -> tuple[Any, int]:
        """The answer to query number `query`, and the mind afterwards."""
        if (mind, query) not in self._steps:
            self._learn(mind, [query])
        return self._steps[mind, query]

    def idle_answers(self, mind: int) -> dict[int, Any]:
        """The answer to each query that leaves the mind as it is."""
        numbers = range(len(self.queries))
        self._learn(mind, [at for at in numbers if (mind, at) not in self._steps])
        steps = ((at, self._steps[mind, at]) for at in numbers)
        return {at: answer for at, (answer, after) in steps if after == mind}

    def fixed_game(self) -> dict[Any, Any] | None:
        """Each query's answer, if it is the same in every mind that the adversary can reach."""
        minds = [self.start]
        game: dict[Any, Any] = {}
        for mind in minds:
            for at, query in enumerate(self.queries):
                answer, after = self.step(mind, at)
                if after not in minds:
                    minds.append(after)
                too_many = len(minds) > _MOST_MINDS_OF_A_FIXED_GAME
                if too_many or game.setdefault(query, answer) != answer:
                    return None
        return game

    def _learn(self, mind: int, queries: Iterable[int]) -> None:
        history, generator = self._histories[mind], None
        for at in queries:
            generator = generator or self._replayed(history)
            answer = self._ask(generator, history, at)
            after = self._mind(generator, (*history, (at, answer)))
            self._steps[mind, at] = answer, after
            if after != mind:  # otherwise the same run can take the next query too
                _close(generator)
                generator = None
        if generator:
            _close(generator)

    def _replayed(self, history: History) -> Coroutine:
        random.seed(self.seed)
        try:
            generator = start_adversary(self.adversary, self.problem)
        except InputError:
            raise
        except (Exception, SystemExit):
            raise Foul([]) from None
        for count, (at, answer) in enumerate(history):
            if self._ask(generator, history[:count], at) != answer:
                raise unrepeatable([self.queries[at] for at, _ in history[: count + 1]])
        return generator

    def _ask(self, generator: Coroutine, history: History, at: int) -> Any:
        query = self.queries[at]
        try:
            return self.problem.read_answer(query, generator.send(query))
        except InputError:
            raise
        except (Exception, SystemExit):
            raise Foul([*(self.queries[at] for at, _ in history), query]) from None

    def _mind(self, generator: Coroutine, history: History) -> int:
        memory = snapshot(generator, self.problem, self.declared)
        self.merges &= memory is not None
        mind = digest(f"history {[at for at, _ in history]}" if memory is None else memory)
        self._histories.setdefault(mind, history)
        return mind


def _close(generator: Coroutine) -> None:
    with suppress(Exception):  # nothing depends on it any more
        generator.close()


def unrepeatable(queries: list[Any]) -> InputError:
    return InputError(
        f"the adversary did not repeat itself when asked {queries} again. Search replays it, so "
        "it must start afresh on each call, draw its randomness from `random` or from a `seed` "
        "parameter, and declare with @remembers only what is true"
    )
