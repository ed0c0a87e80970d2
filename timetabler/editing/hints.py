"""What each tile says of the move that would bring the events in hand to it."""

from collections.abc import Sequence
from dataclasses import replace

from solver.core.words import counted
from solver.search.editing.evaluator import MoveEvaluator
from solver.search.editing.previews import Preview
from timetabler.editing.editors import Editor
from timetabler.editing.panels import describe_effect, tone_of
from timetabler.timetables.tiles import Hint

BEST_MARKED = 3


def hints_for(editor: Editor, codes: Sequence[str]) -> dict[str, Hint]:
    """Return a hint by the code of each tile that can take these events.

    A tile with several places to drop on speaks for the best of them.
    """
    hints: dict[str, Hint] = {}
    with editor.draft.evaluator() as evaluator:
        previews = editor.previews(evaluator, codes)
        for to in sorted(previews, key=lambda to: _rank(previews[to])):
            tile = editor.tile_at(to)
            if tile not in hints:
                hints[tile] = _hint(editor, evaluator, previews[to], to)
    possible = [tile for tile, hint in hints.items() if hint.tone != "blocked"]
    better = [tile for tile in possible if hints[tile].tone == "better"]
    for tile in better[:BEST_MARKED] or possible[:1]:
        hints[tile] = replace(hints[tile], best=True)
    return hints


def _rank(preview: Preview) -> tuple[bool, int, float]:
    return bool(preview.reasons), preview.change.distance, preview.change.cost


def _hint(editor: Editor, evaluator: MoveEvaluator, preview: Preview, to: str) -> Hint:
    if preview.reasons:
        words = editor.obstacle_in_brief(preview)
        return Hint(tone="blocked", words=words, detail="; ".join(preview.reasons), to=to)
    detail = describe_effect(evaluator, preview.change)
    if preview.reroomed:
        detail = f"{detail}, new rooms for {counted(preview.reroomed, 'other')}"
    words = editor.effect_in_brief(evaluator, preview.change)
    return Hint(tone=tone_of(preview.change), words=words, detail=detail, to=to)
