"""Find how many queries the best algorithm needs, or how many one adversary forces.

A problem option may be a list, such as 2,4,8 or 2..7. The result is then a table. Each size has
its own --timeout, and its own --out, --tree and --checkpoint file, such as best-n3.json.

examples:
  lowerbounds search examples/sorting.py:sorting -n 5 --draw
  lowerbounds search examples/sorting.py:sorting -n 2..6 --latex table.tex --tree tree.tex
  lowerbounds search links -n 7 -m 2 --out links.json
  lowerbounds search bimatrix -k 3 --epsilon 1/2 --values 0,1 --draw
  lowerbounds search bimatrix -k 3 --epsilon 1/2 --answers 0,1/2,1
  lowerbounds search bimatrix -k 4 --adversary pennies
  lowerbounds search examples/boolean.py:majority -n 3 --randomised --budget 1
"""

import argparse
import os
import sys
import time
from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..core.deadline import LEAST_WRITING_SECONDS, DeadlineExceeded, deadline
from ..core.errors import InputError, Undecided
from ..core.json_data import Json
from ..formats.tree_writer import tree_suffix
from .common import (
    FAILED,
    OK,
    UNDECIDED,
    Parser,
    Report,
    add_family,
    add_shared,
    read_problem,
    require_outputs,
    under_hard_deadline,
)
from .search_table import run_lists, with_one_row

if TYPE_CHECKING:
    from ..searching import SearchResult

_STATUS = {"finished": OK, "foul": FAILED, "undecided": UNDECIDED}


def configure(parser: Parser, words: Sequence[str]) -> None:
    add_family(parser, words)
    opponent = parser.add_mutually_exclusive_group()
    opponent.add_argument(
        "--adversary",
        metavar="B",
        help="search against this one: a name from `lowerbounds list`, or file.py:function",
    )
    opponent.add_argument(
        "--answers", metavar="V,V,...", help="allow only these payoffs as answers: a lower bound"
    )
    parser.add_argument(
        "--randomised",
        "--randomized",
        action="store_true",
        help="the least expected queries of a randomised algorithm that is never wrong",
    )
    parser.add_argument(
        "--budget", metavar="Q", help="with --randomised: the least chance of error with Q queries"
    )
    parser.add_argument("--checkpoint", metavar="FILE", help="save progress here, and resume it")
    parser.add_argument(
        "--memory", metavar="SIZE", help="such as 500M or 2G (default: half of what is free)"
    )
    parser.add_argument("--draw", action="store_true", help="draw the optimal algorithm's tree")
    parser.add_argument("--tree", metavar="FILE", help="save that tree, as .dot or .tex (TikZ)")
    parser.add_argument("--csv", metavar="FILE", help="save the table of results as CSV")
    parser.add_argument("--latex", metavar="FILE", help="save it as LaTeX")
    add_shared(parser, "out", "seed", "timeout", "jobs", "scheduler")


def run(args: argparse.Namespace) -> Report:
    # numpy's idle threads would each spin for a tenth of a second, on cores that jobs need.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "20")
    require_outputs(args, "out", "checkpoint", "tree", "csv", "latex")
    if args.tree is not None:
        tree_suffix(args.tree)
        if args.answers:
            raise InputError("--tree needs an algorithm, and with --answers search finds none")
    if table := run_lists(args):
        return table
    if args.adversary is None:
        return _search(args)
    # An adversary may be stuck in a call into C, where neither a deadline nor a signal is heard.
    seconds = args.timeout
    if seconds and (args.out or args.checkpoint or args.tree):
        seconds += max(seconds, LEAST_WRITING_SECONDS)
    return under_hard_deadline(lambda: _search(args), seconds, "lower", "upper", winds_up=True)


def _search(args: argparse.Namespace) -> Report:
    from ..core.overrides import has_built_in_rules
    from ..searching import search

    if args.draw and (args.adversary or args.answers):
        raise InputError("--draw needs an optimal algorithm, which only an exact search finds")
    problem = read_problem(args)
    live, started = sys.stderr.isatty(), time.monotonic()

    def show(lower: float, upper: float | None, positions: int) -> None:
        bounds = f"at least {lower:g}" if upper is None else f"between {lower:g} and {upper:g}"
        unit = "queries" if args.budget is None else "error"
        line = f"{bounds} {unit}; {positions:,} positions; {time.monotonic() - started:.0f} s"
        print(f"\r{line}\033[K", end="", file=sys.stderr, flush=True)

    def advise(advice: str) -> None:
        print(f"\r\033[K{advice}." if live else f"{advice}.", file=sys.stderr, flush=True)

    try:
        result = search(  # type: ignore[call-overload]  # either kind of search
            problem,
            adversary=args.adversary,
            answers=args.answers,
            seed=args.seed,
            timeout=args.timeout,
            jobs=args.jobs,
            scheduler=args.scheduler,
            checkpoint=args.checkpoint,
            memory=args.memory,
            progress=show if live else None,
            advise=advise,
            randomised=args.randomised,
            budget=args.budget,
        )
    finally:
        if live:
            print("\r\033[K", end="", file=sys.stderr, flush=True)

    status, data, blocks = _STATUS[result.verdict], result.to_json(), [str(result)]
    try:
        with deadline(args.timeout and max(args.timeout, LEAST_WRITING_SECONDS)):
            if args.out and result.has_certificate:
                result.save(args.out)
                checks = f"`lowerbounds check {args.out}` verifies it."
                plays = "`match` can play it, but the kernel does not know this family."
                blocks.append(
                    f"Wrote {args.out}. {checks if has_built_in_rules(problem) else plays}"
                )
            elif args.out:
                blocks.append(f"Did not write {args.out}: there is no bound to certify.")
            if args.draw and result.verdict == "finished" and result.upper is not None:
                data["drawing"] = result.drawing()
                blocks.insert(1, data["drawing"])
            elif args.draw:
                blocks.append("There is no algorithm to draw: the search found none.")
            if args.tree and result.verdict == "finished":
                blocks.append(_save_tree(result, args.tree, data))
                status = UNDECIDED if "unwritten" in data else status
            elif args.tree:
                blocks.append(f"Did not write {args.tree}: the search did not finish.")
    except (DeadlineExceeded, KeyboardInterrupt, Undecided) as error:  # the bounds still stand
        why = str(error) or "it was stopped first"
        status, data["unwritten"] = status or UNDECIDED, why
        blocks.append(f"Did not write out the strategies: {why}.")
    if args.checkpoint and result.verdict == "undecided":
        blocks.append(f"The same command resumes from {args.checkpoint}.")
    return with_one_row(args, result, Report(status, "\n\n".join(blocks), data))


def _save_tree(result: "SearchResult", path: str, data: dict[str, Json]) -> str:
    try:
        result.save_tree(path)
    except (InputError, Undecided) as error:  # the bounds still stand
        data["unwritten"] = str(error)
        return f"Did not write {path}: {error}."
    return f"Wrote {path}."
