"""Each run finds the player as it was given, and any draw of random numbers is noticed."""

import pickle
import random
import sys
import types

import numpy as np
import pytest

from lowerbounds import Bimatrix
from lowerbounds.running.players.fresh import Fresh

IMPORTS = """
import array, collections, dataclasses, enum, functools, io, itertools, logging, os, random
import operator, secrets, threading, types, typing, uuid
import networkx, numpy as np
from numpy.random import default_rng
from os import urandom
"""


def written(source):
    """The `player` of a notebook that holds this source."""
    namespace = {"__name__": "__main__"}
    exec(IMPORTS + source, namespace)
    return namespace["player"]


def stepping(setup, step):
    return f"{setup}\ndef player(problem):\n    return {step}"


BUMP = "def bump(box, key=0):\n    box[key] += 1\n    return int(box[key])\n"
STATEFUL = {
    "global": "n = 0\ndef player(p):\n    global n\n    n += 1\n    return n",
    "new global": "def player(p):\n    global n\n    n = globals().get('n', 0) + 1\n    return n",
    "by reflection": stepping("box = [0]", "bump(globals()['box'])"),
    "new global by name": stepping("", "bump(globals().setdefault('box', [0]))"),
    "thread's own": stepping("own = threading.local()\nown.box = [0]", "bump(own.box)"),
    "closure": "def make(n=0):\n    def player(p):\n        nonlocal n\n        n += 1\n"
    "        return n\n    return player\nplayer = make()",
    "default": "def player(p, box=[0]):\n    return bump(box)",
    "keyword default": "def player(p, *, ids=itertools.count()):\n    return next(ids)",
    "iterator default": "def player(p, ids=itertools.count()):\n    return next(ids)",
    "function attribute": "def player(p):\n    player.n = getattr(player, 'n', 0) + 1\n"
    "    return player.n",
    "class attribute": "class A:\n    n = 0\nclass B(A):\n    def __call__(self, p):\n"
    "        A.n += 1\n        return self.n\nplayer = B()",
    "slots": "@dataclasses.dataclass(slots=True)\nclass A:\n    n: int = 0\n    def go(self, p):\n"
    "        self.n += 1\n        return self.n\nplayer = A().go",
    "partial": "player = functools.partial(lambda a, p, b: (next(a), next(b)), iter(range(9)),"
    " b=itertools.count())",
    "cache": stepping("@functools.cache\ndef f(x): pass", "f(1), f.cache_info().hits"),
    "cached property": "class A:\n    @functools.cached_property\n    def box(self): return [0]\n"
    "    def __call__(self, p): return bump(self.box)\nplayer = A()",
    "bound iterator": stepping("tick = itertools.count().__next__", "tick()"),
    "cycle": stepping("turns = itertools.cycle('abc')", "next(turns)"),
    "map": stepping("box = [0]\nit = map(lambda _: bump(box), range(9))", "next(it)"),
    "cursor": stepping("s = {0, 1, 2}", "(x := s.pop(), s.add(x))"),
    "two names": stepping("s = set()\nboth = (s, [s])", "both[0].add(len(s)), len(both[1][0])"),
    "array": stepping("a = np.zeros(2)", "bump(a)"),
    "object array": stepping("a = np.array([[0], None], dtype=object)", "bump(a[0])"),
    "record": stepping("r = np.zeros(2, [('n', int)])[1]", "bump(r, 'n')"),
    "record and its array": stepping(
        "a = np.rec.array([(0, 0)], names='m,n')\nr = a[0]", "bump(r, 'n'), int(a.n[0])"
    ),
    "objects in records": stepping(
        "a = np.array([(0, [0])], [('n', int), ('box', object)])", "bump(a['n']), bump(a['box'][0])"
    ),
    "array subclass": stepping(
        "class A(np.ndarray): pass\na = np.zeros(2).view(A)\na.box = [0]", "bump(a.box), bump(a)"
    ),
    "mask": stepping(
        "a = np.ma.array([1, 2, 3], mask=[0, 0, 0])",
        "a.__setitem__(a.count() - 1, np.ma.masked), a.count()",
    ),
    "method caller": stepping("call = operator.methodcaller('__call__', [0])", "call(bump)"),
    "typed array": stepping("a = array.array('i', [0])", "bump(a)"),
    "counter": stepping("c = collections.Counter()", "bump(c)"),
    "deque": stepping("d = collections.deque([1, 2, 3])", "d.rotate(), d[0]"),
    "order": stepping("d = collections.OrderedDict(a=1, b=2)", "d.move_to_end(k := [*d][0]), k"),
    "namespace": stepping("s = types.SimpleNamespace(n=0)", "bump(vars(s), 'n')"),
    "named tuple": stepping(
        "class T(typing.NamedTuple):\n    s: set\nt = T(set())", "t.s.add(len(t.s)), len(t.s)"
    ),
    "graph": stepping("g = networkx.Graph()", "g.add_node(len(g)), len(g)"),
    "text": stepping("out = io.StringIO()", "out.write('x'), out.getvalue()"),
    "enum and logger": stepping(
        "class E(enum.Enum):\n    A = 1\nlog = logging.getLogger('x')\nbox = [0]",
        "log.debug(E.A), bump(box)",
    ),
}


@pytest.mark.parametrize("source", STATEFUL.values(), ids=STATEFUL)
def test_each_run_is_like_a_first_one(source):
    alone = written(BUMP + source)
    expected = [alone(None), alone(None)]
    assert expected[0] != expected[1]
    fresh = Fresh(player := written(BUMP + source))
    for _ in range(2):
        with fresh.run() as run:
            first = run.player(None)
            with fresh.run() as inner:
                assert inner.player(None) == first
            assert [first, run.player(None)] == expected
    assert (fresh.trusted, fresh.chance) == ([], None)
    assert [player(None), player(None)] == expected


@pytest.mark.parametrize(
    "step",
    [
        "p.left.pop()",
        "p.take()",
        "bump(p.shared)",
        "bump(vars(p).setdefault('new', [0]))",
        "setattr(type(p), 'n', getattr(p, 'n', 0) + 1), p.n",
    ],
)
def test_what_a_player_keeps_on_the_problem_is_put_back(step):
    class Stocked(Bimatrix):
        shared = [0]  # noqa: RUF012

        def take(self):
            return self.left.pop()

    problem = Stocked(2)
    vars(problem).update(left=[1, 2, 3], referees_cache=[])
    fresh, results = Fresh(written(BUMP + f"def player(p):\n    return {step}"), problem), []
    for _ in range(2):
        with fresh.run() as run:
            results.append([run.player(problem), run.player(problem)])
        problem.referees_cache.append(None)
    assert results[0] == results[1] and results[0][0] != results[0][1]
    assert len(problem.referees_cache) == 2 or "attr" in step or "vars" in step


@pytest.mark.parametrize("loaded", [True, False])
def test_a_helper_module_is_put_back(tmp_path, monkeypatch, loaded):
    (tmp_path / "tally.py").write_text("seen = []")
    monkeypatch.syspath_prepend(tmp_path)
    body = "def player(p):\n    import tally\n    tally.seen.append(p)\n    return len(tally.seen)"
    fresh = Fresh(written("import tally\n" * loaded + body))
    for _ in range(2):
        with fresh.run() as run:
            assert run.player(None) == 1
    sys.modules.pop("tally", None)


@pytest.mark.parametrize(
    ("setup", "step", "named"),
    [
        ("ids = (n for n in range(9))", "next(ids)", "`ids`"),
        ("@functools.cache\ndef f(x): pass\nf(1)", "f(1)", "`f`"),
        ("", "os.environ.get('N')", "`environ`"),
    ],
)
def test_what_cannot_be_put_back_is_listed(setup, step, named):
    (assumption,) = Fresh(written(stepping(setup, step))).trusted
    assert named in assumption


@pytest.mark.parametrize(
    ("setup", "step", "repeatable"),
    [
        ("", "random.random()", True),
        ("from random import choice", "choice(range(10**9))", True),
        ("", "np.random.rand()", True),
        ("from numpy.random import rand", "rand()", True),
        ("", "random.Random(1).random()", True),
        ("", "default_rng(1).random()", True),
        ("", "np.random.RandomState(1).rand()", None),
        ("rng = random.Random()", "rng.random()", True),
        ("rng = np.random.RandomState()", "rng.rand()", True),
        ("box = types.SimpleNamespace(rng=default_rng())", "box.rng.random()", True),
        ("draw = default_rng().random", "draw()", True),
        ("draws = iter(random.Random().random, None)", "next(draws)", True),
        ("rng = default_rng()", "rng.spawn(1)[0].random()", None),
        ("", "random.Random().random()", False),
        ("", "default_rng().random()", False),
        ("", "int(np.random.SeedSequence().generate_state(1)[0])", False),
        ("", "os.urandom(8)", False),
        ("", "urandom(8)", False),
        ("", "secrets.randbelow(10**9)", False),
        ("rng = random.SystemRandom()", "rng.random()", False),
        ("", "uuid.uuid4()", False),
    ],
)
def test_every_random_source_is_noticed(setup, step, repeatable):
    fresh, results = Fresh(written(stepping(setup, step))), []
    before = random.getstate(), pickle.dumps(np.random.get_state())
    for _ in range(2):
        with fresh.run(seed=5) as run:
            results.append(run.player(None))
        assert run.chance is not None
    if repeatable is not None:
        assert run.chance.repeatable == repeatable == (results[0] == results[1])
    assert before == (random.getstate(), pickle.dumps(np.random.get_state()))
    assert isinstance(random._urandom, types.BuiltinFunctionType)


@pytest.mark.parametrize(
    ("setup", "step", "named"),
    [
        ("", "id(problem) % 2", "`id`"),
        ("", "sorted('ab', key=lambda x: hash(x))", "`hash`"),
        ("pick = functools.partial(min, key=id)", "pick('ab')", "`id`"),
        ("", "os.getpid() % 2", "`getpid`"),
        ("", "(s := random.getstate(), random.random(), random.setstate(s))", "resetting"),
        ("", "random.random(), random.seed(0)", "resetting"),
        ("from random import random as draw, seed", "draw(), seed(0)", "resetting"),
        ("", "np.random.rand(), np.random.seed(0)", "resetting"),
        ("", "random.seed(0), random.random()", None),
        (
            "item = types.SimpleNamespace(id=1, hash=2, seed=3)",
            "item.id, item.hash, item.seed",
            None,
        ),
        ("def id(x): return x", "id(1)", None),
        ("@dataclasses.dataclass(frozen=True)\nclass A:\n    n: int", "{A(1)}", None),
    ],
)
def test_a_source_that_no_run_shows_is_assumed_away(setup, step, named):
    fresh = Fresh(written(stepping(setup, step)))
    with fresh.run() as run:
        run.player(None)
    assert [named in assumption for assumption in fresh.unwatched("player")] == [True] * bool(named)


def test_a_generator_that_is_only_held_is_no_draw():
    fresh = Fresh(written(stepping("rngs = default_rng(), random.Random()", "len(rngs)")))
    with fresh.run() as run:
        run.player(None)
    assert run.chance is None


@pytest.mark.parametrize("kind", ["default_rng", "random.Random", "np.random.RandomState"])
def test_a_held_generator_can_follow_the_seed(kind):
    def draw(seed):
        fresh = Fresh(written(stepping(f"rng = {kind}()", "rng.random()")))
        with fresh.run(seed, reseed=True) as run:
            return run.player(None)

    assert draw(1) == draw(1) != draw(2)
