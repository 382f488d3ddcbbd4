"""Look at the algorithm's own code: where it is, and what it does that no number can notice."""

import ast
import dis
import functools
import linecache
import operator
import sys
import sysconfig
from collections.abc import Iterator
from pathlib import Path
from types import CodeType, FrameType
from typing import Any

_ENGINE = str(Path(__file__).parent.parent / "_")[:-1]
_STANDARD = sysconfig.get_path("stdlib")

_IDENTITY = "compares with `is`, which tells equal answers apart; use =="
_UNSEEN = {
    id(operator.is_): _IDENTITY,
    id(operator.is_not): _IDENTITY,
    id(type): "calls type(), which tells a symbolic answer from a concrete one",
    id(id): "calls id(), which tells equal answers apart",
}
_SINGLETONS = (None, True, False, ...)
_PLAIN_EXPRESSIONS = (
    *(ast.Name, ast.Constant, ast.Attribute, ast.Subscript, ast.Slice, ast.Tuple, ast.List),
    *(ast.UnaryOp, ast.USub, ast.BinOp, ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Load),
)
RANDOMNESS = "draws random numbers, and a proof would cover only one outcome of them"


def is_installed(filename: str) -> bool:
    return "site-packages" in filename or "dist-packages" in filename


@functools.cache
def is_ours(filename: str) -> bool:
    """Whether a file belongs to this engine or to Python itself."""
    standard = filename.startswith(_STANDARD) and not is_installed(filename)
    return standard or filename.startswith((_ENGINE, "<frozen"))


def algorithm_frames(frame: FrameType | None) -> Iterator[FrameType]:
    """The frames of the running algorithm, innermost first."""
    while frame is not None and frame.f_globals.get("__name__") != "lowerbounds.harness":
        if not is_ours(frame.f_code.co_filename):
            yield frame
        frame = frame.f_back


def running_line() -> str | None:
    """The line that the user would look at: in their own file rather than in a library."""
    places = [f"{f.f_code.co_filename}:{f.f_lineno}" for f in algorithm_frames(sys._getframe())]
    own = [p for p in places if not is_installed(p) and "<string>" not in p]
    return own[0] if own else places[-1] if places else None


def only_printed() -> bool:
    """Whether the text being made goes straight to `print`, where it cannot steer anything."""
    caller = sys._getframe(2)
    file, line = caller.f_code.co_filename, caller.f_lineno
    if "print" in caller.f_globals or "print" in caller.f_locals:
        return False
    return line in _printing_lines("".join(linecache.getlines(file, caller.f_globals)))


@functools.lru_cache(16)
def _printing_lines(source: str) -> set[int]:
    """Lines that hold nothing but a `print` of f-strings and plain expressions."""
    try:
        nodes = list(ast.walk(ast.parse(source)))
    except SyntaxError:
        return set()
    printing: set[int] = set()
    shared: set[int] = set()
    for node in nodes:
        if isinstance(node, ast.stmt):
            if _is_plain_print(node):
                printing.update(range(node.lineno, (node.end_lineno or 0) + 1))
                continue
            parts = [p for p in ast.iter_child_nodes(node) if isinstance(p, ast.expr)]
            for part in parts if hasattr(node, "body") else [node]:
                shared.update(range(part.lineno, (part.end_lineno or 0) + 1))
    return printing - shared


def _is_plain_print(statement: ast.stmt) -> bool:
    match statement:
        case ast.Expr(ast.Call(ast.Name("print"), arguments, keywords)):
            return all(map(_is_plain_text, arguments)) and all(
                isinstance(k.value, ast.Constant) or ast.unparse(k.value) == "sys.stderr"
                for k in keywords
            )
    return False


def _is_plain_text(node: ast.expr) -> bool:
    match node:
        case ast.JoinedStr(parts):
            return all(map(_is_plain_text, parts))
        case ast.FormattedValue(value, _, None):
            return _is_plain_text(value)
        case ast.Call(ast.Name("str" | "repr"), [value], []):
            return _is_plain_text(value)
    return all(isinstance(part, _PLAIN_EXPRESSIONS) for part in ast.walk(node))


def unseen_use(frame: FrameType) -> tuple[str, str] | None:
    """The first thing in a function that could treat a symbolic answer unlike a concrete one,
    with no method of the answer being called: what it is, and where."""
    code: CodeType = frame.f_code
    if code.co_qualname.startswith("__create_fn__"):  # a method that `dataclass` wrote
        return None
    line, loaded = code.co_firstlineno, list[Any]()
    for value in frame.f_locals.values():  # its arguments, as in `check=type`
        if what := _objection(value):
            return what, f"{code.co_filename}:{line}"
    for step in dis.get_instructions(code):
        line = (step.positions and step.positions.lineno) or line
        what = None
        if step.is_jump_target:  # what was loaded last depends on the way here
            loaded = []
        if step.opname in ("LOAD_GLOBAL", "LOAD_NAME"):
            loaded = [frame.f_globals.get(step.argval, frame.f_builtins.get(step.argval))]
            what = _objection(loaded[0])
        elif step.opname == "IMPORT_NAME":
            what, loaded = _objection(sys.modules.get(step.argval)), []
        elif step.opname in ("LOAD_ATTR", "LOAD_METHOD") and loaded:
            loaded = _member(loaded[0], step.argval)
            what = _objection(loaded[0]) if loaded else None
        elif step.opname != "LOAD_CONST" and step.argval in ("is_", "is_not"):
            what = _IDENTITY
        elif step.opname == "LOAD_CONST":
            loaded = [step.argval]
        elif step.opname != "EXTENDED_ARG":
            if step.opname == "IS_OP" and not (loaded and _is_marker(loaded[0])):
                what = _IDENTITY
            loaded = []
        if what:
            return what, f"{code.co_filename}:{line}"
    return None


def catches_exceptions(code: CodeType) -> bool:
    return any(step.opname == "PUSH_EXC_INFO" for step in dis.get_instructions(code))


def _member(owner: Any, name: str) -> list[Any]:
    """An attribute of a module or a class, where looking it up has no effect."""
    if issubclass(type(owner), (type, type(sys))) and hasattr(owner, name):
        return [getattr(owner, name)]
    return []


def _objection(value: Any) -> str | None:
    cls = type(value)
    if cls.__module__.startswith("lowerbounds.proving"):
        return None  # a stale answer, which objects for itself
    if cls is type(sys):
        home = value.__name__
    else:
        home = str((callable(value) and getattr(value, "__module__", None)) or cls.__module__)
    if home.startswith("numpy.random"):
        return RANDOMNESS
    if home == "decimal":
        return "uses decimal numbers, which round"
    return _UNSEEN.get(id(value))


def _is_marker(value: Any) -> bool:
    """Whether no answer, and no part of one, could be this very object."""
    if any(value is singleton for singleton in _SINGLETONS):
        return True
    cls = type(value)
    numeric = issubclass(cls, (int, float, tuple, dict)) or cls.__name__ in ("Fraction", "Unknown")
    return not numeric
