"""A small simulator: two shops each pick one of ten prices, and share the customers.

It reads one JSON query a line, such as [3, 5], and writes one JSON answer a line.
"""

import json
import sys
from fractions import Fraction

PRICES = 10


def profit(own: int, rival: int) -> Fraction:
    share = min(max(Fraction(1, 2) + Fraction(rival - own, PRICES), Fraction(0)), Fraction(1))
    return share * Fraction(own + 1, PRICES)


if __name__ == "__main__":
    for line in sys.stdin:
        row, column = json.loads(line)
        print(json.dumps([str(profit(row, column)), str(profit(column, row))]), flush=True)
