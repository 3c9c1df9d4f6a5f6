"""Makes a failing sequence short."""
import itertools


def smaller(steps):
    """The sequence without each of its halves, quarters and so on, and then without any two."""
    size = len(steps)
    while size > 1:
        size = (size + 1) // 2
        for start in range(0, len(steps), size):
            yield size, steps[:start] + steps[start + size :]
    for pair in itertools.combinations(range(len(steps)), 2):
        yield 1, [step for at, step in enumerate(steps) if at not in pair]


def shrink(steps, failing_part):
    """
    Returns steps that fail, but not with any one or two of them left out. failing_part() gives the
    steps that it took up to a failure, or None.
    """
    passed, largest_cut = set(), len(steps)
    while True:
        # Cuts larger than the last that worked seldom do, so they are tried last.
        for size, fewer in sorted(smaller(steps), key=lambda cut: cut[0] > largest_cut):
            if tuple(fewer) not in passed and (failed := failing_part(fewer)):
                steps, largest_cut = failed, size
                break
            passed.add(tuple(fewer))
        else:
            return steps
