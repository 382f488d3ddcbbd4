"""The arena for one adversary. A generator cannot be copied, so each branch replays it."""

import hashlib
import random
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple

from ..errors import InputError
from ..family import Transcript
from ..harness import Player, start_adversary
from .arena import Arena
from .memory import snapshot
from .space import Safe, Space, Unsafe

_MOST_MINDS_OF_A_FIXED_GAME = 4
_CACHED = 2**16


class Foul(Exception):
    """The adversary broke a rule when asked the queries in `args[0]`."""


def digest(text: str) -> int:
    """A name that is the same in every process, and too long to collide."""
    return int.from_bytes(hashlib.blake2b(text.encode(), digest_size=16).digest())


class Machine:
    """An adversary as an automaton. A mind names all the histories that leave it the same."""

    def __init__(self, space: Space, adversary: Player, seed: int) -> None:
        self.problem, self.adversary, self.seed = space.problem, adversary, seed
        self.queries = space.legal_queries
        self.declared = getattr(adversary, "remembers", None)
        self.merges = True
        self.histories: dict[int, tuple[tuple[int, Any], ...]] = {}
        self._steps: dict[tuple[int, int], tuple[Any, int]] = {}
        self.start = self._replay((), None)[1]

    def step(self, mind: int, query: int) -> tuple[Any, int]:
        """The answer to query number `query`, and the mind afterwards."""
        if (mind, query) not in self._steps:
            self._steps[mind, query] = self._replay(self.histories[mind], query)
        return self._steps[mind, query]

    def _replay(self, history: tuple[tuple[int, Any], ...], last: int | None) -> tuple[Any, int]:
        asked = [at for at, _ in history] + ([] if last is None else [last])
        queries, read = [self.queries[at] for at in asked], self.problem.read_answer
        random.seed(self.seed)
        try:
            generator = start_adversary(self.adversary, self.problem)
            answers = [read(query, generator.send(query)) for query in queries]
        except InputError:
            raise
        except (Exception, SystemExit):
            raise Foul(queries) from None
        memory = snapshot(generator, self.problem, self.declared)
        with suppress(Exception):
            generator.close()
        if answers[: len(history)] != [answer for _, answer in history]:
            raise unrepeatable(queries[: len(history)])
        self.merges &= memory is not None
        mind = digest(f"history {asked}" if memory is None else memory)
        self.histories.setdefault(mind, tuple(zip(asked, answers, strict=True)))
        return answers[-1] if answers else None, mind

    def fixed_game(self) -> dict[Any, Any] | None:
        """Each query's answer, if it is the same in every mind that the adversary can reach."""
        minds, game = [self.start], {}
        for mind in minds:
            for at, query in enumerate(self.queries):
                answer, after = self.step(mind, at)
                if after not in minds:
                    minds.append(after)
                too_many = len(minds) > _MOST_MINDS_OF_A_FIXED_GAME
                if too_many or game.setdefault(query, answer) != answer:
                    return None
        return game


def unrepeatable(queries: list[Any]) -> InputError:
    return InputError(
        f"the adversary did not repeat itself when asked {queries} again. Search replays it, so "
        "it must start afresh on each call, draw its randomness from `random` or from a `seed` "
        "parameter, and declare with @remembers only what is true"
    )


class Position(NamedTuple):
    mind: int
    known: dict[int, Any]
    """Answers, by the query's number."""
    history: tuple[int, ...]
    """One order of asking that leads here."""
    knowledge: int
    """The digests of the known answers, combined."""
    generous: bool
    """Whether every query that leaves the adversary's mind unchanged is answered for free."""


class ReplayArena(Arena):
    def __init__(self, space: Space, machine: Machine) -> None:
        super().__init__(space)
        self.machine, self.asked = machine, space.legal_queries
        self.index = {query: at for at, query in enumerate(self.asked)}
        self.start = Position(machine.start, {}, (), 0, False)
        self.longest = len(self.asked)
        self.signature = [space.problem.query_json(query) for query in self.asked]
        self._digest = lru_cache(_CACHED)(lambda at, answer: digest(f"{at} {answer!r}"))
        self._fitting: set[int] = set()
        self._settled: dict[int, Safe | Unsafe] = {}
        self._free: dict[int, dict[int, Any]] = {}
        self._generous: dict[tuple[int, int], Position] = {}

    def name(self, state: Position) -> tuple[int, int, int]:
        return state.mind, state.knowledge, int(state.generous)

    def transcript(self, state: Position) -> Transcript:
        return [(self.asked[at], answer) for at, answer in sorted(state.known.items())]

    def queries(self, state: Position) -> list[Any]:
        return [query for at, query in enumerate(self.asked) if at not in state.known]

    def moves(self, state: Position, budget: int) -> list[Any]:
        # A repeat tells nothing, but it may change the adversary's mind, or catch it in a lie.
        step = self.machine.step
        repeats = (
            at for at, said in state.known.items() if step(state.mind, at) != (said, state.mind)
        )
        return [*self.queries(state), *(self.asked[at] for at in repeats)]

    def replies(self, state: Position, query: Any) -> Iterator[tuple[Any, Position]]:
        answer, mind = self.machine.step(state.mind, at := self.index[query])
        child = self._learn(state, mind, {at: answer}, generous=state.generous)
        yield answer, self._with_gifts(child) if state.generous else self._checked(child)

    def easier(self, state: Position) -> Position | None:
        if state.generous or not self.machine.merges:
            return None
        return self._with_gifts(state)

    def settle(self, state: Position) -> Safe | Unsafe:
        if state.knowledge not in self._settled:
            self._settled[state.knowledge] = super().settle(state)
        return self._settled[state.knowledge]

    def _with_gifts(self, state: Position) -> Position:
        mind = state.mind
        if mind not in self._free:
            steps = ((at, self.machine.step(mind, at)) for at in range(len(self.asked)))
            self._free[mind] = {at: answer for at, (answer, after) in steps if after == mind}
        free = self._free[mind]
        # Most often the gifts include all that is known, and then the mind alone decides.
        name = (mind, 0 if state.known.items() <= free.items() else state.knowledge)
        if name not in self._generous:
            self._generous[name] = self._checked(self._learn(state, mind, free, generous=True))
        return self._generous[name]

    def _learn(self, state: Position, mind: int, facts: dict[int, Any], generous: bool) -> Position:
        history, knowledge = (*state.history, *facts), state.knowledge
        for at, answer in facts.items():
            if at not in state.known:
                knowledge ^= self._digest(at, answer)
            elif state.known[at] != answer:
                raise Foul([self.asked[at] for at in history])
        return Position(mind, state.known | facts, history, knowledge, generous)

    def _checked(self, state: Position) -> Position:
        if state.knowledge not in self._fitting:
            if not self.space.fits(self.transcript(state)):
                raise Foul([self.asked[at] for at in state.history])
            self._fitting.add(state.knowledge)
        return state


def arena_against(space: Space, adversary: Player, seed: int) -> Arena:
    machine = Machine(space, adversary, seed)
    game = machine.fixed_game()
    if game is None:
        return ReplayArena(space, machine)
    if not space.fits(list(game.items())):
        raise Foul(list(game))
    return space.arena(game)
