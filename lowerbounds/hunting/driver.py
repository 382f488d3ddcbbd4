"""Hypothesis as a source of noise, which it steers toward high scores."""

import functools
import random
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

import hypothesis
from hypothesis import strategies as st
from hypothesis.errors import Flaky, HypothesisException, Unsatisfiable

from .choices import NOISE, Noise

# Hypothesis mixes in the constants of whatever modules are loaded. None of them is this large,
# so the seed alone decides what is drawn.
_OFFSET = 3**39
NOISES = st.integers(_OFFSET, _OFFSET + NOISE - 1)
_MOST_STEERED = 120


class Source:
    """The noise of one game. Past the first numbers it comes from a seed, as a game may be vast."""

    def __init__(self, draw: Callable[[Any], int]) -> None:
        self._draw, self._count = draw, 0
        self._rest: Noise | None = None
        self.interruption: BaseException | None = None
        """How Hypothesis abandoned the game. The harness would take it for a foul."""

    def __call__(self) -> int:
        if self._rest is not None:
            return self._rest()
        try:
            drawn = self._draw(NOISES) - _OFFSET
        except BaseException as error:
            self.interruption = error
            raise
        self._count += 1
        if self._count == _MOST_STEERED:
            self._rest = functools.partial(random.Random(drawn).randrange, NOISE if drawn else 1)
        return drawn


class _Enough(BaseException):
    """Ends the games, perhaps with an error. Hypothesis would replay an ordinary exception."""


def drive(play: Callable[[Source], Mapping[str, float] | None], games: int, seed: int) -> None:
    """Call `play` on new noise until it returns None, and otherwise climb the scores it returns."""

    def one_game(data: st.DataObject) -> None:
        try:
            scores = play(Source(data.draw))
        except HypothesisException:
            raise
        except Exception as error:
            raise _Enough(error) from None
        if scores is None:
            raise _Enough(None)
        for label, score in scores.items():
            hypothesis.target(score, label=label)

    settings = hypothesis.settings(
        max_examples=games,
        phases=(hypothesis.Phase.generate, hypothesis.Phase.target),
        database=None,
        deadline=None,
        derandomize=False,
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
        backend="hypothesis",
    )
    seeds = random.Random(f"hunt {seed}")
    try:
        while True:  # a round ends early if the algorithm does not replay the same way
            test = settings(hypothesis.given(st.data())(one_game))
            with suppress(Flaky, Unsatisfiable):
                hypothesis.seed(seeds.getrandbits(64))(test)()
    except _Enough as enough:
        (error,) = enough.args
    if error is not None:
        raise error
