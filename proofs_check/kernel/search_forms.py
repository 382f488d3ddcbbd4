"""Why no mixed profile is safe for some partly known payoffs.

Switching from t to s gains at most (the most that s can pay) − (the least that t can pay), cell
by cell, and one game makes all these bounds tight at once. So the worst gain of a deviation, less
what ε allows, is a *form*: a number for each pure profile, averaged by the mixed profile. A
profile is unsafe exactly when some form is positive there.

A *piece* gives each player the non-negative combinations of some corners, at first her pure
strategies, and holds each form's value at each choice of corners. The reason lists, depth first,
what happens to each piece:

- `split: [player, a, b, p, q]` puts p·a + q·b in place of corner a in one half, and in place of
  corner b in the other. The halves cover the piece.
- `weights` on the forms give a sum that is positive at every choice of corners. It is then
  positive all over the piece, and so is one of the forms.
"""

import itertools
import math
import operator
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction

from .reading import Node, Unreadable, require

Profile = tuple[int, ...]
Forms = list[list[int]]
"""For each pure profile in lexicographic order, the value of each form."""

MAX_DEPTH = 200
MAX_BITS = 4000
MAX_MULTIPLE = 10**9


def deviation_forms(
    shape: Sequence[int],
    payoffs: Sequence[tuple[int, Mapping[Profile, Fraction]]],
    least: Fraction,
    most: Fraction,
    slack: Fraction,
    spend: Callable[[int], None],
) -> Forms:
    """A form for each (player, known payoffs) and each deviation, scaled to whole numbers."""
    scale = 1
    for number in (least, most, slack, *(paid for _, known in payoffs for paid in known.values())):
        scale = math.lcm(scale, number.denominator)
        if scale.bit_length() + number.numerator.bit_length() > MAX_BITS:
            raise Unreadable(f"the payoffs need more than the limit of {MAX_BITS:,} bits")

    def whole(number: Fraction) -> int:
        return number.numerator * (scale // number.denominator)

    profiles = list(itertools.product(*map(range, shape)))
    bottom, top, allowed = whole(least), whole(most), whole(slack)
    forms: Forms = [[] for _ in profiles]
    for player, known in payoffs:
        spend(10 * len(profiles) * shape[player])
        paid = {at: whole(payoff) for at, payoff in known.items()}
        for at, values in zip(profiles, forms, strict=True):
            for s in range(shape[player]):
                switched = (*at[:player], s, *at[player + 1 :])
                gain = 0 if switched == at else paid.get(switched, top) - paid.get(at, bottom)
                values.append(gain - allowed)
    return forms


def check_pieces(
    shape: Sequence[int], forms: Forms, steps: Node, spend: Callable[[int], None]
) -> None:
    pending = [(forms, 0)]
    for step in steps.items():
        require(pending, f"{step.place} comes after the last piece")
        piece, depth = pending.pop()
        spend(len(piece) * len(piece[0]))
        if "weights" in step:
            weights = [weight.integer() for weight in step["weights"].items(len(piece[0]))]
            positive = all(sum(map(operator.mul, weights, values)) > 0 for values in piece)
            step["weights"].expect(positive, "positive at every corner of its piece")
            continue
        who, first, second, *multiples = step["split"].items(5)
        player = who.integer(0, len(shape) - 1)
        a, b = (corner.integer(0, shape[player] - 1) for corner in (first, second))
        p, q = (multiple.integer(1, MAX_MULTIPLE) for multiple in multiples)
        step["split"].expect(
            a != b and depth < MAX_DEPTH, f"of two corners, under {MAX_DEPTH} deep"
        )
        stride = math.prod(shape[player + 1 :])
        with_a, with_b = list(piece), list(piece)
        for at_a, values in enumerate(piece):
            if at_a // stride % shape[player] == a:
                at_b = at_a + (b - a) * stride
                between = [p * u + q * v for u, v in zip(values, piece[at_b], strict=True)]
                with_a[at_b] = with_b[at_a] = between
        pending += [(with_a, depth + 1), (with_b, depth + 1)]
    require(not pending, f"{steps.place} leaves {len(pending)} pieces uncovered")
