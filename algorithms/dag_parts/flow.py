"""An equilibrium as a min-cost flow, by capacity scaling, reading as few costs as it can.

A flow that minimises Rosenthal's potential, Σ_e f_e(1) + … + f_e(load of e), is an equilibrium
however it is split into paths. docs/dag-scale.md has the argument.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from lowerbounds import Undecided
from lowerbounds.families.dag.network import Network, Path, Vertex

from .measure import Costs
from .preprocess import Asking


class Arc(NamedTuple):
    """Put a block of players on an edge (sign 1), or take one off (sign −1)."""

    start: Vertex
    end: Vertex
    edge: int
    sign: int
    load: int
    """The load whose cost is paid or saved."""
    cost: Any
    """Exact if that cost is known, and otherwise the least that it could be."""


def _unknown(edge: int, load: int) -> Asking[None]:
    raise ValueError(f"the cost of edge {edge} at load {load} is not known")


def min_cost_flow(
    network: Network, players: int, f: Costs, learn: Callable[[int, int], Asking[None]] = _unknown
) -> Asking[dict[Path, int]]:
    """`f` must hold every cost at load 1. `learn(edge, load)` adds one that is missing."""
    flow = dict.fromkeys(network.edges, 0)
    distance: dict[Vertex, Any] = dict.fromkeys(network.order, 0)
    for power in reversed(range(players.bit_length())):
        block = 1 << power
        before, reach = dict(flow), (len(network.edges) + 1) * block
        if players & block:
            for edge in _busiest_path(network, flow):
                flow[edge] += block

        while True:
            arcs = []
            for edge, (u, v) in network.edges.items():
                load = flow[edge]
                if load - block >= max(0, before[edge] - reach):
                    if load not in f[edge]:
                        yield from learn(edge, load)
                    arcs.append(Arc(v, u, edge, -1, load, -f[edge][load]))
                if load + block <= min(players, before[edge] + reach):
                    arcs.append(Arc(u, v, edge, 1, load + block, _at_least(f[edge], load + block)))
            if not (cycle := negative_cycle(arcs, distance)):
                break
            if len({arc.edge for arc in cycle}) == 1:
                raise Undecided(f"the cost of edge {cycle[0].edge} falls as its load rises")
            if unknown := [arc for arc in cycle if arc.load not in f[arc.edge]]:
                yield from learn(unknown[0].edge, unknown[0].load)
            else:
                for arc in cycle:
                    flow[arc.edge] += arc.sign * block
    return split_into_paths(network, flow)


def _at_least(known: dict[int, Any], load: int) -> Any:
    """Costs never fall, so the nearest known one below is a bound."""
    return known[load] if load in known else known[max(at for at in known if at < load)]


def negative_cycle(arcs: list[Arc], distance: dict[Vertex, Any]) -> list[Arc]:
    """Bellman–Ford, from any starting `distance`, which it updates. Empty if there is no cycle."""
    last_arc: dict[Vertex, Arc] = {}
    while True:
        lowered = []
        for arc in arcs:
            if (through := distance[arc.start] + arc.cost) < distance[arc.end]:
                distance[arc.end], last_arc[arc.end] = through, arc
                lowered.append(arc.end)
        if not lowered:
            return []
        walked: dict[Vertex, Arc] = {}
        vertex = lowered[-1]
        while vertex in last_arc and vertex not in walked:
            walked[vertex] = last_arc[vertex]
            vertex = last_arc[vertex].start
        if vertex in walked:
            return list(walked.values())[list(walked).index(vertex) :]


def _busiest_path(network: Network, flow: dict[int, int]) -> Path:
    path, vertex = [], network.origin
    while vertex != network.destination:
        path.append(max(network.leaving[vertex], key=flow.__getitem__))
        vertex = network.target(path[-1])
    return tuple(path)


def split_into_paths(network: Network, flow: dict[int, int]) -> dict[Path, int]:
    """At most |E| paths that carry the flow."""
    left, profile = dict(flow), {}
    while any(left.values()):
        path = _busiest_path(network, left)
        profile[path] = min(left[edge] for edge in path)
        for edge in path:
            left[edge] -= profile[path]
    return profile
