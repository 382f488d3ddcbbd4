"""Algorithms 2 and 3 as the paper prints them. They are wrong, and are kept to be caught.

Where the text has no meaning, it gets the kindest reading: a load above n is infinitely dear, an
empty link is cheaper than anything, T is at least 0, and a minimum over nothing is the end of its
range. The main loops are shared with `links_blocks`.
"""

from collections.abc import Sequence

from lowerbounds import Links, plays

from .links_adapters import Asks, ask
from .links_blocks import (
    Phase,
    blocks_above,
    choose_k,
    parallel_links,
    phases_2,
    phases_3,
    top_exponent,
    vacancies,
)


class NeverReturns(RecursionError):
    """The printed RefineProfile has begun to call itself with the same arguments."""


@plays("links")
def links_printed(problem: Links) -> Asks[list[int]]:
    """A flawed specimen: Algorithms 2 and 3 as printed, whose RefineProfile often finds no q."""
    return (yield from (algorithm_2 if problem.queries == "over" else algorithm_3)(problem))


@plays("links")
def algorithm_2(problem: Links, k: int | None = None) -> Asks[list[int]]:
    """ParallelLinks, as printed."""
    return (yield from parallel_links(problem, phases_2(problem, k), refine_profile))


@plays("links")
def algorithm_3(problem: Links, k: int | None = None) -> Asks[list[int]]:
    """ParallelLinks avoiding over-queries, as printed."""
    return (yield from parallel_links(problem, printed_phases_3(problem, k), refine_profile))


def printed_phases_3(problem: Links, k: int | None = None) -> list[Phase]:
    """The same block sizes, but the paper's second loop begins at the last halving."""
    k = choose_k(problem, k)
    switch = k ** top_exponent(problem, k)
    return [(delta, k if delta <= switch else 2) for delta, _ in phases_3(problem, k)]


def refine_profile(problem: Links, profile: Sequence[int], delta: int, k: int) -> Asks[list[int]]:
    """RefineProfile(s, δ, 0, km), as printed.

    Once q_min > q_max, the printed function calls itself with the same arguments for ever.
    This one raises NeverReturns at that point.
    """
    cheapest = yield from vacancies(problem, profile, delta, k)  # asked once, as Lemma 22 says
    q_min, q_max, sums = 0, k * problem.links, {}
    while q_min <= q_max:
        q = (q_min + q_max) // 2
        leaving = [0] * problem.links
        if q < len(cheapest):  # otherwise C_min(q) is infinite, and no block leaves
            c_min = cheapest[q][0]
            remainders = yield from ask(problem, [load % delta for load in profile])
            leaving = yield from blocks_above(problem, profile, delta, c_min, k * problem.links)
            for link, cost in enumerate(remainders):
                if cost is not None and cost > c_min:
                    leaving[link] = profile[link] // delta
        sums[q] = sum(leaving)
        if sums[q] == q:
            refined = [load - count * delta for load, count in zip(profile, leaving, strict=True)]
            for _, _, link in cheapest[:q]:
                refined[link] += delta
            return refined
        if sums[q] < q:
            q_max = q - 1
        else:
            q_min = q + 1
    tried = ", and ".join(f"q = {q} gives {sums[q]}" for q in (q_max, q_min) if q in sums)
    raise NeverReturns(
        f"RefineProfile finds no q with Σqᵢ = q at δ = {delta}, so it never returns: {tried}"
    )
