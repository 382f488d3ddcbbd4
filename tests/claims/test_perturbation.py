"""The kernel's check of Theorem 4's certificate."""

import json
from fractions import Fraction
from pathlib import Path

import pytest
import z3

from proofs_check import kernel
from proofs_check.claims.run import decide

SAMPLE = Path(__file__).parents[1] / "samples/certificates/v1/bimatrix-perturbation.json"


def test_what_is_written_today_is_the_frozen_sample():
    written = decide("theorem-4", "least").certificates["theorem-4.k2.json"]
    assert json.loads(json.dumps(written)) == json.loads(SAMPLE.read_text())


def test_z3_agrees_that_the_two_games_share_no_equilibrium():
    certificate = decide("theorem-4", "least").certificates["theorem-4.k3.json"]
    game = [list(map(Fraction, line)) for line in certificate["row"]]
    x, y = z3.RealVector("x", 3), z3.RealVector("y", 3)

    def optimal(a, value):
        rows = [sum(a[i][j] * y[j] for j in range(3)) <= value for i in range(3)]
        return rows + [sum(a[i][j] * x[i] for i in range(3)) >= value for j in range(3)]

    solver = z3.Solver()
    solver.add(sum(x) == 1, sum(y) == 1, *(p >= 0 for p in x + y), *optimal(game, z3.Real("v")))
    assert solver.check() == z3.sat
    for i, line in enumerate(certificate["perturbed"]):
        for j, payoff in enumerate(line):
            other = [list(row) for row in game]
            other[i][j] = Fraction(payoff)
            assert solver.check(*optimal(other, z3.Real("w"))) == z3.unsat


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"lower": 5}, "must be 4"),
        ({"perturbed": [["1", "0"], ["0", "0"]]}, "(0, 0) is not perturbed"),
        ({"perturbed": [["0", "0"], ["0", "2"]]}, "the cell (1, 1)"),
        ({"output": [["1/3", "2/3"], ["1/2", "1/2"]]}, "no equilibrium"),
        ({"output": [["1", "0"], ["1", "0"]]}, "some probability"),
        ({"row": [["1", "1"], ["1", "1"]]}, "does not dominate"),
        ({"problem": {"epsilon": "1/100"}}, "exact equilibria only"),
        ({"problem": {"constant_sum": False}}, "constant-sum games only"),
        ({"problem": {"values": ["-1", "1"]}}, "the cell (0, 0)"),
    ],
)
def test_a_forgery_is_rejected(change, complaint):
    sample = json.loads(SAMPLE.read_text())
    problem = sample["problem"] | change.get("problem", {})
    outcome = kernel.check(sample | change | {"problem": problem})
    assert outcome.status == "invalid"
    assert complaint in outcome.statement
