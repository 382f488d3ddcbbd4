"""The built wheel, and a third party's package, outside the checkout."""

import json
import os
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    pip = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--no-index", "--no-compile"]
    packages = [ROOT, ROOT / "examples" / "plugin"]
    subprocess.run([*pip, "--no-build-isolation", "--target", folder, *packages], check=True)
    return folder


def installed(site, *words):
    # -S skips the .pth file that points at the checkout.
    path = os.pathsep.join([str(site), sysconfig.get_path("purelib")])
    command = [sys.executable, "-S", site / "bin" / "lowerbounds", *words, "--json"]
    environment = os.environ | {"PYTHONPATH": path}
    return json.loads(subprocess.run(command, cwd=site, env=environment, stdout=-1).stdout)


def test_the_wheel_is_whole(site):
    for package in ("lowerbounds", "algorithms", "adversaries", "proofs_check"):
        assert (site / package / "py.typed").exists()
    assert installed(site, "search", "links", "-n", "3", "-m", "2")["upper"] == 3
    claims = installed(site, "claims", "lemma-9", "--report", "report.html")["claims"]
    assert claims[0]["status"] == "confirmed"
    assert "lemma-9" in (site / "report.html").read_text()


def test_another_package_adds_an_algorithm(site):
    assert "corner" in [entry["name"] for entry in installed(site, "list")["algorithms"]]
    words = ["match", "bimatrix", "-k", "2", "--algorithm", "corner", "--adversary", "pennies"]
    result = installed(site, *words)
    assert (result["verdict"], result["queries"]) == ("refuted", 1)
