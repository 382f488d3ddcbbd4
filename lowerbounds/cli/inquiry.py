"""What `hunt` and `prove` share: run under a hard deadline, and save and report a failure."""

import argparse
import hashlib
import json
import shlex
from collections.abc import Callable, Sequence

from ..errors import InputError
from ..hunting.counterexample import DEFAULT_TIMEOUT
from ..hunting.inquiry import Inquiry
from ..isolation import GRACE_SECONDS, Killed, isolated
from ..registry import registered
from .common import (
    STATUS_OF,
    UNDECIDED,
    Parser,
    Report,
    add_family,
    add_shared,
    problem_options,
    require_outputs,
    require_witness_suffix,
    seconds,
)


def add_options(parser: Parser, words: Sequence[str]) -> None:
    add_family(parser, words)
    add_shared(parser, "algorithm", "budget", "seed", "witness")
    parser.add_argument(
        "--out", metavar="FILE", help="write a failure's certificate here (counterexample-*.json)"
    )
    parser.add_argument(
        "--timeout",
        type=seconds,
        default=DEFAULT_TIMEOUT,
        metavar="SECONDS",
        help=f"stop, undecided, after this long ({DEFAULT_TIMEOUT:.0f})",
    )
    # For the command that replays a failure: `add_family` picks the same word.
    named = [word for word in words[:1] if word[:1] != "-"]
    named += [word for word in words if word in registered("family")]
    parser.set_defaults(family_word=named[0] if named else None, replay=None)


def report(args: argparse.Namespace, inquire: Callable[[], Inquiry], count: str) -> Report:
    """`count` is the JSON field that scripts expect even when the run had to be killed."""
    require_outputs([args.out, args.witness], inputs=[args.replay])
    require_witness_suffix(args.witness, args.family)
    try:
        return isolated(lambda: _report(inquire(), args), args.timeout + GRACE_SECONDS)
    except Killed as error:
        data = {"verdict": "undecided", "reason": str(error), count: None, "witness": None}
        return Report(UNDECIDED, f"UNDECIDED: {error}", data)


def _report(result: Inquiry, args: argparse.Namespace) -> Report:
    data, notes = result.to_json(), []
    if result.counterexample is None:
        if args.out:
            notes.append(f"Did not write {args.out}: only a failure has a certificate.")
    elif args.out or not args.replay:
        path = args.out or _new_name(result)
        try:
            result.save(path)
        except InputError as error:  # the failure matters more than the file
            notes.append(f"Did not save the failure: {error}")
        else:
            data |= {"certificate": path, "replay": _replay_command(args, path)}
            notes.append(f"Wrote {path}. To play this game again:\n  {data['replay']}")
    if args.witness and result.verdict == "refuted":
        result.save_witness(args.witness)
        notes.append(f"Wrote the refuting game to {args.witness}.")
    elif args.witness:
        notes.append(f"Did not write {args.witness}: there is no refuting game.")
    return Report(STATUS_OF[result.verdict], "\n\n".join([str(result), *notes]), data)


def _new_name(result: Inquiry) -> str:
    """Named after its content, so that it never replaces another failure."""
    digest = hashlib.sha256(json.dumps(result.certificate()).encode()).hexdigest()
    return f"counterexample-{digest[:8]}.json"


def _replay_command(args: argparse.Namespace, path: str) -> str:
    words, given = ["lowerbounds", "hunt", args.family_word], problem_options(args)
    for option in args.family.options:
        if option.name in given:
            value = given[option.name]
            words += [option.flag, *([value] if isinstance(value, str) else [])]
            words += value if isinstance(value, list) else []
    words += ["--algorithm", args.algorithm, "--replay", path]
    if args.timeout != DEFAULT_TIMEOUT:
        words += ["--timeout", f"{args.timeout:g}"]
    return shlex.join(words)
