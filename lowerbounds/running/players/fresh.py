"""A player in the state that it had when the command began, for each of many runs."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass

from ...core.harness import Player
from ...protocols.problem import Problem
from .chance import Chance, seeded, watching
from .state import State


@dataclass
class Run:
    player: Player
    chance: Chance | None = None
    """Once the run is over: the random source on which it drew, if any."""


class Fresh:
    """Take one when a command begins, and play each run within `with fresh.run(seed) as run`.

    The player's state is put back in place before and after a run, so classes and other objects
    keep their identity. A run that starts within another one sets that one's state aside.
    """

    def __init__(self, player: Player, problem: Problem | None = None) -> None:
        self.player, self.problem = player, problem
        self.chance: Chance | None = None
        """The random source of the first run that drew on one."""
        self._state = State(player, problem)
        self._live: Run | None = None
        self._in_session = False

    def __reduce__(self) -> tuple[object, ...]:
        return Fresh, (self.player, self.problem)

    @property
    def trusted(self) -> list[str]:
        """What is assumed about state that cannot be put back. Runs may add to it."""
        return list(self._state.assumptions)

    def unwatched(self, role: str) -> list[str]:
        """What is assumed besides, by a command that plays the player and follows nothing."""
        return list(self._state.unwatched.assumptions(role, self.chance is not None))

    @property
    def has_users_code(self) -> bool:
        return self._state.has_users_code

    @contextmanager
    def session(self) -> Iterator[None]:
        """Optional, around many runs. It sets the global generators aside once and not for each
        run, and keeps whatever the user has changed since the command began."""
        present, within = State(self.player, self.problem), self._in_session
        try:
            self._in_session = True
            with seeded(0):
                yield
        finally:
            self._in_session = within
            present.restore()

    @contextmanager
    def run(self, seed: int = 0, reseed: bool = False) -> Iterator[Run]:
        """The seed goes to the global generators of `random` and numpy.

        With `reseed`, it also goes to each generator that the player holds.
        """
        state, outer = self._state, self._live
        afterwards = State(outer.player, self.problem) if outer else state
        loaded = len(sys.modules)
        drawn: list[Chance] = []
        run = Run(self.player)
        try:
            self._live, run.player = run, state.renew()
            for count, generator in enumerate(state.generators if reseed else ()):
                generator.seed(abs(seed) * len(state.generators) + count)
            aside = nullcontext() if self._in_session and not outer else seeded(seed)
            with aside, watching(seed, state.generators, drawn):
                yield run
        finally:
            self._live = outer
            run.chance = min(drawn, key=lambda chance: chance.repeatable, default=None)
            self.chance = self.chance or run.chance
            try:
                afterwards.restore()
            except BaseException:  # a deadline can come at any moment
                afterwards.restore()
                raise
            if len(sys.modules) > loaded:
                state.forget_modules(list(sys.modules)[loaded:])
