"""A number that stands for every value that an answer could have.

A concrete answer is an `int` or a `Fraction`. Each operation here does just what both would do,
or tells the watch that it cannot, and then nothing is confirmed.
"""

from __future__ import annotations

import math
import numbers
import operator
from collections.abc import Callable, Sequence
from enum import Enum
from fractions import Fraction
from typing import Any, NoReturn, Protocol

from ..errors import Undecided
from ..exact import Number, exact, tidy
from . import polynomial as poly
from .polynomial import ONE, Polynomial
from .source import only_printed

NEGATIVE, ZERO, POSITIVE = 1, 2, 4
"""A comparison is the set of signs that make it true, as a bit mask."""

Comparison = tuple[Polynomial, int]

PLACEHOLDER = "<symbolic>"

_MOST_TERMS, _HIGHEST_POWER = 2000, 8
_EXACT_IN_A_FLOAT = 2**53
_WRITTEN_IN_C = 1 << 8  # Py_TPFLAGS_IMMUTABLETYPE
_NEVER_NUMBERS = (type(None), str, bytes, tuple, list, dict, set, frozenset, range, object)
_INT_DIVISION = (
    "divides an answer with /, which gives a rounded float whenever both sides are whole "
    "numbers; write Fraction(a, b) instead"
)


class Kind(Enum):
    """The type that the concrete number would have."""

    FRACTION = "a Fraction"
    MAYBE_INT = "an int or a Fraction"
    MAYBE_FLOAT = "a Fraction, or a float with exactly this value"


class Run(Protocol):
    """One run of the algorithm, as a number sees it."""

    largest: Number | None

    def decide(self, polynomial: Polynomial, signs: int) -> bool:
        """Whether, on this branch, the polynomial has one of these signs."""

    def decide_all(self, comparisons: Sequence[Comparison]) -> bool:
        """Whether they all hold. It makes two branches at most, however many there are."""

    def doubt(self, what: str) -> None:
        """Go on, though the branch may now differ from a concrete run."""

    def give_up(self, what: str) -> NoReturn: ...


class Current:
    """Proofs take turns, since Z3 needs them to, so one run at a time is live."""

    run: Run | None = None


def live_run(number: Unknown) -> Run:
    if Current.run is None:
        raise Undecided("it kept a symbolic answer from an earlier proof")
    if Current.run is not number._run:
        Current.run.give_up("uses an answer that it kept from an earlier run")
    return Current.run


def _refuse(what: str) -> Callable[..., NoReturn]:
    def refuse(self: Unknown, *_: Any, **__: Any) -> NoReturn:
        live_run(self).give_up(what)

    return refuse


def _comparison(signs: int, compare: Callable[[Any, Any], bool]) -> Callable[[Unknown, Any], Any]:
    def method(self: Unknown, other: Any) -> Any:
        run = live_run(self)
        if type(other) is float:  # Python compares a float with an int or a Fraction exactly
            if not math.isfinite(other):
                return compare(0, other)
            other = Fraction(other)
        if (right := self._coerce(other)) is None:
            return NotImplemented
        return run.decide(_combine(self, right, -1), signs)

    return method


def _arithmetic(
    symbolic: Callable[[Unknown, Unknown], Unknown], concrete: Callable[[Any, Any], Any]
) -> tuple[Callable[[Unknown, Any], Any], Callable[[Unknown, Any], Any]]:
    def apply(self: Unknown, other: Any, order: int) -> Any:
        run = live_run(self)
        if type(other) is float:
            run.doubt("does arithmetic on an answer and a float, which rounds; use Fraction")
            if not math.isfinite(other):
                return concrete(*((self > 0) - (self < 0), other)[::order])
            other = Fraction(exact(other))
        if (right := self._coerce(other)) is None:
            return NotImplemented
        if Kind.MAYBE_FLOAT in (self._kind, right._kind):
            run.doubt(f"goes on to calculate with a quotient, and so {_INT_DIVISION}")
        result = symbolic(*(self, right)[::order])
        if len(result._top) + len(result._bottom) > _MOST_TERMS:
            run.give_up(f"builds a formula of over {_MOST_TERMS} terms")
        return result

    return (lambda self, other: apply(self, other, 1)), (lambda self, other: apply(self, other, -1))


def _combine(a: Unknown, b: Unknown, sign: int) -> Polynomial:
    """The numerator of a + sign · b."""
    if a._bottom is b._bottom:
        return poly.add(a._top, b._top, sign)
    return poly.add(poly.multiply(a._top, b._bottom), poly.multiply(b._top, a._bottom), sign)


def _kind_of(a: Unknown, b: Unknown) -> Kind:
    return a._kind if a._kind is b._kind else Kind.FRACTION


def _sum(a: Unknown, b: Unknown, sign: int = 1) -> Unknown:
    bottom = a._bottom if a._bottom is b._bottom else poly.multiply(a._bottom, b._bottom)
    return Unknown(a._run, _combine(a, b, sign), bottom, _kind_of(a, b))


def _product(a: Unknown, b: Unknown) -> Unknown:
    top, bottom = poly.multiply(a._top, b._top), poly.multiply(a._bottom, b._bottom)
    return Unknown(a._run, top, bottom, _kind_of(a, b))


def _quotient(a: Unknown, b: Unknown) -> Unknown:
    run, kind = a._run, Kind.FRACTION
    if run.decide(b._top, ZERO):
        raise ZeroDivisionError("division by zero")
    if a._kind is b._kind is Kind.MAYBE_INT:
        if _halves_exactly(a, b):
            kind = Kind.MAYBE_FLOAT
        else:
            run.doubt(_INT_DIVISION)
    if b._top.keys() == {()}:
        above, below = poly.constant(tidy(1 / Fraction(b._top[()]))), ONE
    else:  # the denominator stays positive, so that a number has its numerator's sign
        above = poly.constant(1 if run.decide(b._top, POSITIVE) else -1)
        below = poly.multiply(above, b._top)
    top = poly.multiply(poly.multiply(a._top, b._bottom), above)
    return Unknown(run, top, poly.multiply(a._bottom, below), kind)


def _halves_exactly(a: Unknown, b: Unknown) -> bool:
    """A small whole number over a power of two is a float with nothing rounded off."""
    if (largest := a._run.largest) is None or b._top.keys() != {()}:
        return False
    size = sum(max(c, -c) * largest ** len(monomial) for monomial, c in a._top.items())
    divisor = abs(int(b._top[()]))
    return divisor.bit_count() == 1 and max(size, divisor) < _EXACT_IN_A_FLOAT


class Unknown:
    """`top / bottom`, where `bottom` is positive on this branch."""

    __slots__ = ("_bottom", "_kind", "_run", "_top")
    __array_ufunc__ = None  # numpy then leaves its operators to this class, which refuses them

    def __init__(
        self, run: Run, top: Polynomial, bottom: Polynomial = ONE, kind: Kind = Kind.MAYBE_INT
    ) -> None:
        self._run, self._top, self._bottom, self._kind = run, top, bottom, kind

    def _coerce(self, other: Any) -> Unknown | None:
        """The other operand, or None if a concrete number would also leave the operation to it."""
        cls = type(other)
        if cls is Unknown:
            live_run(other)
            return other  # type: ignore[no-any-return]
        if cls is int or cls is bool:
            return Unknown(self._run, poly.constant(int(other)))
        if cls is Fraction:
            return Unknown(self._run, poly.constant(tidy(other)), ONE, Kind.FRACTION)
        foreign = cls.__flags__ & _WRITTEN_IN_C or issubclass(cls, numbers.Number)
        if foreign and cls not in _NEVER_NUMBERS:
            self._run.give_up(f"mixes an answer with a {cls.__module__}.{cls.__name__}")
        return None

    def _samples(self) -> list[Any]:
        """A number of each type that this one may have."""
        others: dict[Kind, list[Any]] = {
            Kind.FRACTION: [],
            Kind.MAYBE_INT: [0],
            Kind.MAYBE_FLOAT: [0.0],
        }
        return [Fraction(0), *others[self._kind]]

    __lt__ = _comparison(NEGATIVE, operator.lt)
    __le__ = _comparison(NEGATIVE | ZERO, operator.le)
    __gt__ = _comparison(POSITIVE, operator.gt)
    __ge__ = _comparison(POSITIVE | ZERO, operator.ge)
    __eq__ = _comparison(ZERO, operator.eq)
    __ne__ = _comparison(NEGATIVE | POSITIVE, operator.ne)

    __add__, __radd__ = _arithmetic(_sum, operator.add)
    __sub__, __rsub__ = _arithmetic(lambda a, b: _sum(a, b, -1), operator.sub)
    __mul__, __rmul__ = _arithmetic(_product, operator.mul)
    __truediv__, __rtruediv__ = _arithmetic(_quotient, operator.truediv)

    def __bool__(self) -> bool:
        return live_run(self).decide(self._top, NEGATIVE | POSITIVE)

    def __pos__(self) -> Unknown:
        return self

    def __neg__(self) -> Unknown:
        return Unknown(self._run, poly.add({}, self._top, -1), self._bottom, self._kind)

    def __abs__(self) -> Unknown:
        return -self if live_run(self).decide(self._top, NEGATIVE) else self

    def __pow__(self, power: Any, modulus: Any = None) -> Any:
        if type(power) is not int or not 1 <= power <= _HIGHEST_POWER or modulus is not None:
            live_run(self).give_up(f"raises an answer to a power other than 1 to {_HIGHEST_POWER}")
        return math.prod([self] * power)

    def __copy__(self) -> Unknown:
        return self

    def __deepcopy__(self, _memo: Any) -> Unknown:
        return self

    def __format__(self, specification: str = "") -> str:
        if Current.run is not None and (specification or not only_printed()):
            Current.run.give_up("turns an answer into text, other than by plainly printing it")
        return PLACEHOLDER

    __str__ = __repr__ = __format__

    def __getattr__(self, name: str) -> NoReturn:
        if Current.run is None:
            raise AttributeError(name)
        if name.startswith("__array"):
            Current.run.give_up("hands an answer to numpy")
        if name in ("numerator", "denominator"):
            Current.run.give_up(f"needs an answer's exact value (its {name})")
        Current.run.give_up(f"reads the attribute {name} of an answer")

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        if Current.run is not None:
            Current.run.give_up("asks for an answer's type, which may be int or Fraction")
        return Unknown

    __hash__ = _refuse("hashes an answer, as a set or the key of a dict does")
    __float__ = __complex__ = _refuse("turns an answer into a float")
    __int__ = __index__ = _refuse("uses an answer as an integer")
    __round__ = __floor__ = __ceil__ = __trunc__ = _refuse("rounds an answer")
    __floordiv__ = __mod__ = __divmod__ = _refuse("uses // or % on an answer")
    __rfloordiv__ = __rmod__ = __rdivmod__ = __floordiv__
    __rpow__ = _refuse("uses an answer as an exponent")
    __and__ = __or__ = __xor__ = __lshift__ = __rshift__ = _refuse("uses the bits of an answer")
    __rand__ = __ror__ = __rxor__ = __rlshift__ = __rrshift__ = __invert__ = __and__
    __reduce_ex__ = __reduce__ = _refuse("pickles an answer")
    __dir__ = __sizeof__ = _refuse("inspects an answer")


def as_fraction(numerator: Any, denominator: Any = None) -> Any:
    """`Fraction(numerator, denominator)`, where one of them is symbolic."""
    symbolic = numerator if type(numerator) is Unknown else denominator
    run = live_run(symbolic)
    parts = [numerator] if denominator is None else [numerator, denominator]
    for index, part in enumerate(parts):
        if (number := symbolic._coerce(part)) is None:
            run.give_up("passes Fraction an answer and something that is no number")
        if number._kind is Kind.MAYBE_FLOAT and denominator is not None:
            run.doubt(_INT_DIVISION)
        parts[index] = Unknown(run, number._top, number._bottom, Kind.FRACTION)
    return parts[0] if denominator is None else _quotient(*parts)


def difference(anchor: Unknown, a: Any, b: Any) -> Polynomial:
    """A polynomial with the sign of a − b. Each is an int, a Fraction or symbolic."""
    left, right = anchor._coerce(a), anchor._coerce(b)
    assert left is not None and right is not None
    return _combine(left, right, -1)


def as_ratio(number: Unknown) -> tuple[poly.Frozen, poly.Frozen]:
    """A number in an output, as plain data."""
    if live_run(number) and number._kind is Kind.MAYBE_FLOAT:
        number._run.doubt(f"returns a quotient, and so {_INT_DIVISION}")
    return poly.freeze(number._top), poly.freeze(number._bottom)
