"""Beyond the paper: an equilibrium on a DAG in poly(|E|) · log n queries. See docs/dag-scale.md."""

import functools

from lowerbounds import Dag, plays
from lowerbounds.families.dag.network import Network, Path
from lowerbounds.harness import Coroutine

from .dag_parts.disjoint_paths import paths_from, paths_to
from .dag_parts.flow import min_cost_flow
from .dag_parts.measure import Costs, measure
from .dag_parts.preprocess import Asking, Contraction


@plays("dag")
def dag_scale(problem: Dag) -> Coroutine:
    """Capacity scaling that asks only for the costs it needs: poly(|E|) · log n queries."""
    contraction = Contraction(problem.network)
    profile = yield from contraction.simulate(_solve(contraction.network, problem.players))
    return contraction.expand_profile(profile)


def _solve(network: Network, players: int) -> Asking[dict[Path, int]]:
    if len(network.edges) == 1:
        return {tuple(network.edges): players}
    f = yield from learn_one_player(network)

    @functools.cache
    def paths_through(e: int) -> tuple[Path, Path]:
        """Two paths that share only e, and the edges that no path through e can avoid."""
        before, after = paths_to(network, network.source(e)), paths_from(network, network.target(e))
        return (*before[0], e, *after[0]), (*before[1], e, *after[1])

    @functools.cache
    def unavoidable(e: int) -> list[int]:
        return [*network.bridges_to(network.source(e)), e, *network.bridges_from(network.target(e))]

    def learn(edge: int, load: int) -> Asking[None]:
        # Each of these edges has fewer unavoidable edges than any that depends on its cost.
        for e in sorted(unavoidable(edge), key=lambda e: len(unavoidable(e))):
            if load not in f[e]:
                probe, crowd = paths_through(e)
                f[e][load] = yield from measure(f, e, probe, crowd, load - 1)

    return (yield from min_cost_flow(network, players, f, learn))


def learn_one_player(network: Network) -> Asking[Costs]:
    """Every cost at load 1, in |E| − |V| + 2 queries.

    Cost can be moved from the edges into a vertex to the edges out of it, so the first edge into
    each inner vertex may be taken to cost 0.
    """
    f: Costs = {network.entering[vertex][0]: {1: 0} for vertex in network.order[1:-1]}
    for vertex in reversed(network.order):
        for e in network.entering[vertex]:
            if e not in f:
                path = (*network.path_to(network.source(e)), e, *network.path_from(vertex))
                f[e] = {1: (yield from measure(f, e, path))}
    return f
