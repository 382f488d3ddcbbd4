"""A problem as the arrays of `records`, and the room that a worker needs for it."""

import itertools
import math

import numpy as np

from ..positions import Board
from ..safe import even_mixes
from .records import MOST_PIECES, PIECE, Rules, Sorting, Splitting


def rules_of(board: Board) -> Rules:
    shape, mixes = board.shape, even_mixes(board.shape)
    padded = [np.pad(rows, [(0, 0), (0, max(shape) - rows.shape[1])]) for rows in mixes]
    return Rules(
        sizes=np.array(shape, np.int64),
        starts=np.array([0, *itertools.accumulate(shape)], np.int64),
        strides=np.array(board.strides, np.int64),
        profiles=np.array(board.profiles, np.int64),
        low=np.array(board.whole.low, np.int64),
        high=np.array(board.whole.high, np.int64),
        allowed=board.whole.allowed,
        reach=board.whole.reach,
        bits=board.answers.bit_length(),
        pull=np.array(board.pull, np.int64),
        even_mixes=np.concatenate(padded).astype(np.int64),
        even_starts=np.array([0, *itertools.accumulate(map(len, mixes))], np.int64),
    )


def key_words(rules: Rules) -> int:
    return math.ceil(len(rules.profiles) / (63 // rules.bits))


def new_sorting(rules: Rules) -> Sorting:
    colours, mixed, names = np.zeros((3, rules.starts[-1]), np.int64)
    return Sorting(
        position=np.zeros(len(rules.profiles), np.uint8),
        cells=np.zeros(len(rules.profiles), np.int64),
        strategies=np.zeros_like(rules.profiles),
        colours=colours,
        mixed=mixed,
        names=names,
        key=np.zeros(key_words(rules), np.int64),
    )


def new_splitting(rules: Rules) -> Splitting:
    cells, forms, widest = len(rules.profiles), rules.starts[-1], rules.sizes.max()
    corners = np.zeros((MOST_PIECES, forms, widest), np.int64)
    corners[0] = np.concatenate([np.eye(size, widest) for size in rules.sizes])
    return Splitting(
        forms=np.zeros(cells * forms, np.int64),
        pieces=np.zeros(MOST_PIECES, PIECE),
        corners=corners,
        weights=np.zeros((MOST_PIECES, forms), np.int64),
        output=np.zeros(forms, np.int64),
        products=np.zeros((2, np.diff(rules.even_starts).prod() * forms), np.int64),
        totals=np.zeros(forms),
        values=np.zeros(cells * forms),
        replies=np.zeros(widest * forms),
        crossed=np.zeros((widest, widest, forms)),
        tableau=np.zeros((forms + 1, cells + 1)),
        basis=np.zeros(cells + forms, np.int64),
        form_mix=np.zeros(forms),
        spread=np.zeros(cells),
        shares=np.zeros(forms),
        profile=np.zeros(forms),
        reply=np.zeros(forms),
        count=np.zeros(1, np.int64),
    )
