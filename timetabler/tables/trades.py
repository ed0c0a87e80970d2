"""What a weight means, said by what a run would accept in exchange."""

from collections.abc import Mapping

from timetabler.tables.settings import Counts, Sections, by_name

MOST_COMPARED = 2


def trades(sections: Sections, values: Mapping[str, int | None]) -> dict[str, str]:
    """Return a sentence for each weight. One that `values` lacks gets a blank."""
    counted = {name: each.counts for name, each in by_name(sections).items() if each.counts}
    costs = {}
    for name, counts in counted.items():
        weight = values.get(name)
        times = values.get(counts.times) if counts.times else 1
        if weight is not None and times is not None:
            costs[counts] = weight * times
    return {name: _trade(counts, costs) for name, counts in counted.items()}


def _trade(own: Counts, costs: Mapping[Counts, int]) -> str:
    if own not in costs:
        return ""
    if not costs[own]:
        return own.at_zero
    others = [each for each in costs if each is not own and costs[each]]
    others = [each for each in others if each.yardstick] or others
    if not others:
        return "No other weight is on, so any number above 0 does the same."
    if lighter := [each for each in others if costs[each] <= costs[own]]:
        worth = (_as_many(each, costs[own] / costs[each]) for each in lighter[:MOST_COMPARED])
        return f"One {own.one} counts as much as {', or '.join(worth)}."
    nearest = min(others, key=costs.__getitem__)
    many = _as_many(own, costs[nearest] / costs[own])
    return f"It takes {many} to count as much as one {nearest.one}."


def _as_many(counts: Counts, ratio: float) -> str:
    if ratio == 1:
        return f"one {counts.one}"
    rounded = round(ratio) if ratio >= 10 else round(ratio, 1)
    number = f"{rounded:,}".removesuffix(".0")
    about = "" if rounded == ratio else "about "
    return f"{about}{number} {counts.one if rounded == 1 else counts.many}"
