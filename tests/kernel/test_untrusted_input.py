"""Whatever a certificate file holds, the kernel answers with an outcome."""

import copy
import json
import random
from pathlib import Path

import pytest

from proofs_check import kernel

SAMPLES = sorted(Path(__file__).parents[1].glob("samples/certificates/*/*.json"))
JUNK = [None, True, -1, 0, 1, 2, 10**17, 0.5, "", "x", "-1", "1/0", "1e999999999", [], [[]], {}]


def places(value):
    keys = (
        value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    )
    for key in keys:
        yield value, key
        yield from places(value[key])


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.stem)
def test_seeded_damage_never_crashes_the_kernel(sample):
    rng, certificate, statuses = random.Random(0), json.loads(sample.read_text()), set()
    spots = list(places(certificate))
    for _ in range(150):
        holder, key = rng.choice(spots)
        original = holder[key]
        other, other_key = rng.choice(spots)
        holder[key] = copy.deepcopy(rng.choice([*JUNK, *[other[other_key]] * 4]))
        statuses.add(kernel.check(certificate).status)
        holder[key] = original
    assert "invalid" in statuses


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (b"", "not JSON"),
        (b"\xff\xfe\xfa", "not JSON"),
        (b"[]", "not a lowerbounds certificate"),
        (b"[" * 100_000, "nested"),
        (b'{"a": ' + b"9" * 10**6 + b"}", "digits"),
        (b'{"a": 1, "a": 2}', "twice"),
        (b'{"format": "lowerbounds-certificate", "version": 99}', "not 99"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_unreadable_files_say_why(tmp_path, content, complaint):
    (tmp_path / "c.json").write_bytes(content)
    outcome = kernel.check_file(tmp_path / "c.json")
    assert outcome.status == "unreadable"
    assert complaint in outcome.statement


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_certificate_saved_on_windows_is_valid(tmp_path, encoding):
    text = SAMPLES[0].read_text().replace("\n", "\r\n")
    (tmp_path / "c.json").write_bytes(text.encode(encoding))
    assert kernel.check_file(tmp_path / "c.json") == kernel.check_file(SAMPLES[0])
