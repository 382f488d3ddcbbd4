import copy
import json
from pathlib import Path

import pytest

from proofs_check.kernel.checker import check

SAMPLES = Path(__file__).parent.parent / "samples" / "certificates" / "v1"


def sample(family):
    return json.loads((SAMPLES / f"failure-partial-{family}.json").read_text())


@pytest.mark.parametrize("family", ["bimatrix", "graphical", "links", "dag"])
def test_the_answers_must_fit_one_game(family):
    certificate = sample(family)
    outcome = check(certificate)
    assert outcome.status == "partial"
    assert "that the algorithm" in outcome.trusted[0]

    first, last = certificate["transcript"][0], certificate["transcript"][-1]
    last.update(copy.deepcopy(first))
    assert check(certificate).status == "partial"
    if family == "dag":
        last["answer"][0]["cost"] = "1/7"
    else:
        last["answer"][0] = "1/7"
    assert check(certificate).status == "invalid"


@pytest.mark.parametrize(
    ("change", "status"),
    [
        ({"budget": 99}, "invalid"),
        ({"rule": "bad luck"}, "invalid"),
        ({"problem": {"family": "chess"}}, "unreadable"),
    ],
)
def test_other_tampering(change, status):
    assert check(sample("bimatrix") | change).status == status
