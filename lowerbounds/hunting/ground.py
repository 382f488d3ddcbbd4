"""What a family supplies to `hunt`."""

from __future__ import annotations

import inspect
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ..exact import count_argument
from ..family import Game, Problem

if TYPE_CHECKING:
    from .choices import Choices


class DrawnGame:
    """One game of the class. It may put off drawing each part until a query needs it."""

    def __call__(self, query: Any) -> Any:
        raise NotImplementedError

    def to_json(self) -> Any:
        """A whole game that gives every answer so far, in a form that the ground reads."""
        raise NotImplementedError


@dataclass(frozen=True)
class SeededGame(DrawnGame):
    seed: int
    game: Game

    def __call__(self, query: Any) -> Any:
        return self.game(query)

    def to_json(self) -> Any:
        return {"seed": self.seed}


class HuntingGround:
    """`Problem.hunting_ground` returns one. As it stands it needs only `random_game`."""

    def __init__(self, problem: Problem) -> None:
        self.problem: Any = problem

    def draw(self, choices: Choices) -> DrawnGame:
        """A game that depends on the choices alone, and is simpler when they are smaller."""
        seed = choices.below(2**32)
        return SeededGame(seed, self.problem.random_game(seed))

    def read(self, data: Any) -> Game:
        """Undo `DrawnGame.to_json`."""
        problem: Problem = self.problem
        if isinstance(data, Mapping) and data.keys() == {"seed"}:
            return problem.random_game(count_argument("the game's seed", data["seed"], least=0))
        return problem.game_from_json(data)

    def arguments(self) -> str:
        """What to pass to the problem's class, as Python source, to make the problem again."""
        parameters = inspect.signature(type(self.problem)).parameters.values()
        given = {p.name: getattr(self.problem, p.name, p.default) for p in parameters}
        return keywords(**{p.name: given[p.name] for p in parameters if given[p.name] != p.default})


def ground_of(problem: Problem) -> HuntingGround:
    if type(problem).hunting_ground is not Problem.hunting_ground:
        with suppress(ImportError):
            return problem.hunting_ground()  # type: ignore[no-any-return]
    return HuntingGround(problem)


def keywords(**arguments: Any) -> str:
    """Keyword arguments as source, leaving out those that are None."""
    return ", ".join(f"{name}={source(v)}" for name, v in arguments.items() if v is not None)


def source(value: Any) -> str:
    if isinstance(value, Fraction):
        return f"Fraction({value.numerator}, {value.denominator})"
    if type(value) is tuple:
        return f"({', '.join(map(source, value))}{',' * (len(value) == 1)})"
    return repr(value)
