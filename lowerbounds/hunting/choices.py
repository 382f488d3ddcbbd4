"""Every decision that goes into a game, each under the name of its place."""

from collections.abc import Callable, Hashable, Mapping
from fractions import Fraction

from ..exact import Number, tidy

NOISE = 4096
Noise = Callable[[], int]
"""The next whole number below NOISE. All zeros make the simplest game."""

_WAYS = ("ends", "grid", "mixed", "near", "sparse", "mixed", "rising", "grid")
_GRIDS = (2, 4, 10, 100, 3, 6, NOISE - 1, 12)
_SPANS = (3, 9, 1, 100, 2, 5, 10**6, 10**30)
_NUDGES = (100, 10**20, 1000, 10**12)  # the second is too small for a float to notice


class Choices:
    """Asking twice about one place gives the same choice."""

    def __init__(self) -> None:
        self.indices: dict[Hashable, int] = {}
        self.numbers: dict[Hashable, Number] = {}

    def index(self, place: Hashable, count: int) -> int:
        """One of 0 to count − 1. Smaller is simpler."""
        if place not in self.indices:
            self.indices[place] = self._index(place, count) if count > 1 else 0
        return self.indices[place]

    def number(self, place: Hashable, low: Number, high: Number | None) -> Number:
        """A number from low to high inclusive. A high of None is no limit."""
        if place not in self.numbers:
            value = max(low, self._number(place, low, high)) if low != high else low
            self.numbers[place] = tidy(value if high is None else min(value, high))
        return self.numbers[place]

    def _index(self, place: Hashable, count: int) -> int:
        raise NotImplementedError

    def _number(self, place: Hashable, low: Number, high: Number | None) -> Number:
        raise NotImplementedError


class Scripted(Choices):
    """The listed choices, as nearly as they fit, and the least ones elsewhere."""

    def __init__(self, indices: Mapping[Hashable, int], numbers: Mapping[Hashable, Number]) -> None:
        super().__init__()
        self._script = indices, numbers

    def _index(self, place: Hashable, count: int) -> int:
        return min(self._script[0].get(place, 0), count - 1)

    def _number(self, place: Hashable, low: Number, high: Number | None) -> Number:
        return self._script[1].get(place, low)


class Drawn(Choices):
    """Choices from noise. A game keeps one style, since a bug often needs many ties at once."""

    def __init__(self, noise: Noise) -> None:
        super().__init__()
        self._noise = noise
        self._way, self._grid = _WAYS[noise() * 8 // NOISE], _GRIDS[noise() * 8 // NOISE]
        size = noise()
        self._span, self._nudge = _SPANS[size * 8 // NOISE], Fraction(1, _NUDGES[size % 4])
        self._earlier: list[Number] = []
        self._costs = False
        """Whether some number had no upper limit. Such numbers are mostly kept whole."""

    def _index(self, place: Hashable, count: int) -> int:
        drawn, reach = self._noise(), NOISE
        while reach < count:
            drawn, reach = drawn * NOISE + self._noise(), reach * NOISE
        return drawn * count // reach

    def _number(self, place: Hashable, low: Number, high: Number | None) -> Number:
        self._costs |= high is None
        value = self._styled(self._noise(), low, low + self._span if high is None else high)
        self._earlier.append(value)
        return value

    def _styled(self, noise: int, low: Number, high: Number) -> Number:
        way, kind, detail, earlier = self._way, noise % 8, noise // 8, self._earlier
        if way == "mixed":
            way = ("ends", "grid", "tie", "near", "grid", "tie", "fine", "tie")[kind]
        elif way == "sparse":
            way = "grid" if kind == 7 else "first"
        if way == "ends":
            return high if noise >= NOISE // 2 else low
        if way == "fine":
            return low + (high - low) * Fraction(noise, NOISE - 1)
        if way == "grid" or not earlier:
            share = Fraction(noise * (self._grid + 1) // NOISE, self._grid)
            step = (high - low) * share
            return low + (round(step) if self._costs else step)
        if way == "first":
            return earlier[0]
        if way == "rising":  # every answer beats the ones before, or loses to them
            direction = 1 if 2 * earlier[0] < low + high else -1
            return earlier[-1] + direction * (kind > 0) * (1 if self._costs else self._nudge)
        like = earlier[-1 - detail // 3 % min(len(earlier), 2 ** (1 + detail % 7))]
        if way == "tie":
            return like
        if kind == 0:
            like = high if noise >= NOISE // 2 else low
        return like + (detail % 3 - 1) * self._nudge
