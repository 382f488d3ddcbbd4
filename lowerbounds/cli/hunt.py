"""Look for a game on which an algorithm fails, and shrink it. Surviving is no proof.

examples:
  lowerbounds hunt links -n 4 -m 3 --algorithm links-printed --out failure.json
  lowerbounds hunt links -n 4 -m 3 --algorithm links-select --replay failure.json
  lowerbounds hunt bimatrix -k 10 --epsilon 1/2 --algorithm dmp --budget 19 --games 200
"""

import argparse
import os
import tempfile
from collections.abc import Sequence

from ..hunting.hunter import DEFAULT_GAMES, hunt
from ..hunting.result import HuntResult
from .common import Parser, Report, read_problem
from .inquiry import add_options, report


def configure(parser: Parser, words: Sequence[str]) -> None:
    add_options(parser, words)
    which = parser.add_mutually_exclusive_group()
    which.add_argument(
        "--games", default=DEFAULT_GAMES, metavar="N", help=f"how many to try ({DEFAULT_GAMES})"
    )
    which.add_argument("--replay", metavar="FILE", help="play only this certificate's game")


def run(args: argparse.Namespace) -> Report:
    with tempfile.TemporaryDirectory() as scratch:
        return report(args, lambda: _hunt(args, scratch), "games")


def _hunt(args: argparse.Namespace, scratch: str) -> HuntResult:
    # Hypothesis would otherwise leave a cache in the user's folder.
    os.environ.setdefault("HYPOTHESIS_STORAGE_DIRECTORY", scratch)
    return hunt(
        read_problem(args),
        args.algorithm,
        games=args.games,
        budget=args.budget,
        seed=args.seed,
        timeout=args.timeout,
        replay=args.replay,
    )
