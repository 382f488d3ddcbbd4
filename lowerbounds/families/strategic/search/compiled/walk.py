"""The minimax of `../plain.py`, with its stack in the open, so that it can pause at any step.

A frame learns what its children found from the table alone, so it does not matter which worker
found it. Workers share a question as in Weill's ABDADA: one that finds a position busy puts the
move off, and joins in only when nothing else is left.
"""

from .....core.compiling import compiled, inner
from .records import NEVER, Array, Rules, Sorting, Splitting, Stack, Table
from .safe import SAFE, UNSETTLED, settle
from .symmetry import rename
from .table import NONE, digest, has_room, record, slot_of

NOT_ENOUGH, ENOUGH, IN_DOUBT, OPEN = range(4)
UNTESTED = -1
"""In place of a new frame's move."""

# A position that takes more pieces is left in doubt, and seldom missed.
_PIECES_AT_A_LEAF, _PIECES_ABOVE, _EVEN_AT = 1000, 60, 12
_FADING = 0.02


@compiled
def walk(
    rules: Rules, table: Table, stack: Stack, sorting: Sorting, splitting: Splitting, steps: int
) -> int:
    """Returns the answer to the question, or OPEN after so many steps or once the table is full."""
    question = stack.question[0]
    for budget in range(question.budget + 1, question.top + 1):  # others may have finished these
        if _verdict(table, slot_of(table, stack.keys[budget], False), budget) != OPEN:
            _leave_up_to(table, stack, budget)
    splitting.count[0] = 0
    while splitting.count[0] < steps and has_room(table):
        splitting.count[0] += 1
        budget = question.budget
        frame, key = stack.frames[budget], stack.keys[budget]
        verdict = _verdict(table, slot_of(table, key, False), budget)
        if verdict != OPEN:
            if budget == question.top:
                return verdict
            _leave_up_to(table, stack, budget + 1)
        elif frame.move == UNTESTED:
            _begin(rules, table, stack, splitting)
        elif frame.move == frame.end:
            if frame.doubts:
                table.doubted[slot_of(table, key, True)] = budget
            else:
                record(table, key, budget, False)
        elif not (_has_children(rules, table, stack, sorting) and _try_move(table, stack)):
            if question.greedy:
                return NOT_ENOUGH
            frame.move += 1
    return OPEN


@inner
def _verdict(table: Table, slot: int, budget: int) -> int:
    if slot == NONE:
        return OPEN
    if table.needs[slot] > budget:
        return NOT_ENOUGH
    if table.suffices[slot] <= budget:
        return ENOUGH
    return IN_DOUBT if table.doubted[slot] == budget else OPEN


@inner
def _leave_up_to(table: Table, stack: Stack, budget: int) -> None:
    question = stack.question[0]
    while question.budget < budget:
        slot = slot_of(table, stack.keys[question.budget], False)
        if slot != NONE:
            table.busy[slot] = False
        question.budget += 1


@inner
def _begin(rules: Rules, table: Table, stack: Stack, splitting: Splitting) -> None:
    """Test whether an output is safe already, and list the moves."""
    budget = stack.question[0].budget
    frame, position, key = stack.frames[budget], stack.positions[budget], stack.keys[budget]
    slot = slot_of(table, key, True)
    table.busy[slot] = True
    count = _list_moves(rules, position, stack.moves[budget], stack.scores) if budget else 0
    frame.move, frame.fresh, frame.end, frame.doubts = 0, count, count, 0
    frame.listed = NONE
    if table.needs[slot] == 0:
        # If there are moves, the test only saves time: what is unsafe after one was so before.
        pieces = _PIECES_ABOVE if count else _PIECES_AT_A_LEAF
        verdict = settle(rules, splitting, position, pieces, _EVEN_AT)
        if verdict != UNSETTLED:
            record(table, key, 0, verdict == SAFE)
        elif count == 0:
            frame.doubts = 1
        if verdict == SAFE:
            frame.end = 0


@inner
def _list_moves(rules: Rules, position: Array, moves: Array, scores: Array) -> int:
    """The open cells, in the order of `../plain.py`. Returns how many there are."""
    count = 0
    for cell in range(len(position)):
        if position[cell]:
            continue
        score = 0
        for player in range(len(rules.sizes)):
            stride = rules.strides[player]
            first = cell - rules.profiles[cell, player] * stride
            for strategy in range(rules.sizes[player]):
                score += rules.pull[position[first + strategy * stride], player]
        at = count
        while at > 0 and scores[at - 1] < score:
            moves[at], scores[at] = moves[at - 1], scores[at - 1]
            at -= 1
        moves[at], scores[at] = cell, score
        count += 1
    return count


@inner
def _has_children(rules: Rules, table: Table, stack: Stack, sorting: Sorting) -> bool:
    """List what follows the current move. False as soon as the table refutes it, which saves most
    of the renaming."""
    budget = stack.question[0].budget
    frame, credit = stack.frames[budget], stack.credit[budget]
    if frame.listed == frame.move:
        return True
    likeliest = 0
    for answer in range(len(credit)):
        if credit[answer] > credit[likeliest]:
            likeliest = answer
    _copy(stack.positions[budget], sorting.position)
    for turn in range(len(credit)):
        answer = (likeliest + turn) % len(credit)
        key = stack.child_keys[budget, answer]
        sorting.position[stack.moves[budget, frame.move]] = answer + 1
        rename(rules, sorting, stack.children[budget, answer], key)
        if _verdict(table, slot_of(table, key, False), budget - 1) == NOT_ENOUGH:
            _give_credit(credit, answer)
            return False
    frame.listed = frame.move
    return True


@inner
def _try_move(table: Table, stack: Stack) -> bool:
    """Take one step with the current move. False if it has not won, or is put off."""
    question = stack.question[0]
    budget, frame = question.budget, stack.frames[question.budget]
    hardest, hardest_score, free, free_score = NONE, -1.0, NONE, -1.0
    passed, doubts, depth = 0, 0, 0
    for answer in range(stack.children.shape[1]):
        key = stack.child_keys[budget, answer]
        slot = slot_of(table, key, False)
        verdict = _verdict(table, slot, budget - 1)
        if verdict == NOT_ENOUGH:
            _give_credit(stack.credit[budget], answer)
            return False
        if verdict == ENOUGH:
            passed, depth = passed + 1, max(depth, 1 + table.suffices[slot])
        elif verdict == IN_DOUBT:
            doubts += 1
        else:
            score = stack.credit[budget, answer] + (0 if slot == NONE else table.needs[slot])
            is_foreign = frame.shared and (digest(key) >> 32) % question.shares != question.share
            if score > hardest_score:
                hardest, hardest_score = answer, score
            if score > free_score and not is_foreign and (slot == NONE or not table.busy[slot]):
                free, free_score = answer, score
    if hardest == NONE:
        if doubts:
            frame.doubts += 1
        else:
            record(table, stack.keys[budget], depth, True)
        return doubts == 0

    # One answer often refutes a move, and to survive any other is far more work. So workers share
    # the answers only once the move has survived one. Until then they share the later moves.
    if passed > 0 and free != NONE and not question.greedy:
        _enter(stack, free, False)
    elif free != hardest and passed == 0 and 0 < frame.move < frame.fresh:
        stack.moves[budget, frame.end] = stack.moves[budget, frame.move]
        frame.end += 1
        return False
    else:
        is_own = free == hardest and frame.move > 0
        _enter(stack, hardest, frame.shared and not is_own)
    return True


@inner
def _give_credit(credit: Array, answer: int) -> None:
    for other in range(len(credit)):
        credit[other] *= 1 - _FADING
    credit[answer] += _FADING


@inner
def _enter(stack: Stack, answer: int, shared: bool) -> None:
    """`shared` says whether every machine of a cluster comes this way."""
    question = stack.question[0]
    _copy(stack.children[question.budget, answer], stack.positions[question.budget - 1])
    _copy(stack.child_keys[question.budget, answer], stack.keys[question.budget - 1])
    question.budget -= 1
    frame = stack.frames[question.budget]
    frame.move, frame.shared = UNTESTED, shared


@inner
def _copy(source: Array, target: Array) -> None:
    for at in range(len(source)):
        target[at] = source[at]


@compiled
def consult(
    rules: Rules, table: Table, sorting: Sorting, positions: Array, names: Array, bounds: Array
) -> None:
    """Rename each position in place. Its `bounds`, what it needs and what suffices, are added to
    the table, and replaced by all that is known."""
    for at in range(len(positions)):
        _copy(positions[at], sorting.position)
        rename(rules, sorting, positions[at], sorting.key)
        _copy(sorting.names, names[at])
        slot = slot_of(table, sorting.key, bounds[at, 0] > 0 or bounds[at, 1] < NEVER)
        if slot != NONE:
            bounds[at, 0] = table.needs[slot] = max(table.needs[slot], bounds[at, 0])
            bounds[at, 1] = table.suffices[slot] = min(table.suffices[slot], bounds[at, 1])
