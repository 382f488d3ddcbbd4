"""What a family supplies if it searches its positions by itself, as with compiled code."""

from collections.abc import Hashable, Mapping
from typing import Protocol

from ...core.json_data import Json


class Engine(Protocol):
    """`Arena.engine` returns one. An exception may interrupt any method, and loses no bound."""

    def bounds(self) -> tuple[int, int | None]:
        """What is proven so far, against all answers. The search is over when they meet."""

    def advance(self) -> None:
        """Search for a tenth of a second or so."""

    def positions(self) -> int:
        """How many have bounds."""

    def proven(self) -> tuple[dict[Hashable, int], dict[Hashable, int]]:
        """For a checkpoint: the queries that positions need, and those that suffice.

        A position's key is text, a whole number or a tuple of them.
        """

    def learn(self, needs: Mapping[Hashable, int], suffices: Mapping[Hashable, int]) -> None:
        """Take in what an earlier search had proven."""

    def strategies(self, adversary: bool, algorithm: bool) -> dict[str, Json]:
        """A certificate's `facts`, `adversary` and `algorithm`, and any fields of the family's own.

        The algorithm is asked for only once the bounds have met. If one is given sooner, `upper`
        says how many queries it asks. One that is too large to write is None.
        `form` overrides the arena's.
        """
