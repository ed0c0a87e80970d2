"""What each tile says of the move that would bring the events in hand to it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from solver.core.words import counted
from solver.search.editing.evaluator import MoveEvaluator
from solver.search.editing.previews import Preview
from timetabler.editing.editors import Editor
from timetabler.editing.panels import tone_of
from timetabler.timetables.tiles import Hint

BEST_MARKED = 3


def hints_for(editor: Editor, codes: Sequence[str]) -> dict[str, Hint]:
    """Return a hint by the code of each place that can take these events, best first."""
    with editor.draft.evaluator() as evaluator:
        previews = editor.previews(evaluator, codes)
        return {
            to: _hint(editor, evaluator, previews[to], codes=codes, to=to)
            for to in sorted(previews, key=lambda to: _rank(previews[to]))
        }


def by_tile(editor: Editor, places: Mapping[str, Hint]) -> dict[str, Hint]:
    """Return each tile's hint, with the best marked.

    A tile that holds several places speaks for the best of them, and leaves the choice to the user.
    """
    hints: dict[str, Hint] = {}
    for to, hint in places.items():
        tile = editor.tile_at(to)
        hints[tile] = replace(hints[tile], to="") if tile in hints else hint
    possible = [tile for tile, hint in hints.items() if hint.tone != "blocked"]
    better = [tile for tile in possible if hints[tile].tone == "better"]
    for tile in better[:BEST_MARKED] or possible[:1]:
        hints[tile] = replace(hints[tile], best=True)
    return hints


def _rank(preview: Preview) -> tuple[bool, int, float]:
    return bool(preview.reasons), preview.change.distance, preview.change.cost


def _hint(
    editor: Editor, evaluator: MoveEvaluator, preview: Preview, *, codes: Sequence[str], to: str
) -> Hint:
    if preview.reasons:
        obstacle = editor.obstacle_in_brief(evaluator, preview, codes)
        return Hint(tone="blocked", words=obstacle, detail="; ".join(preview.reasons), to=to)
    words = editor.words_for(evaluator, preview.change, preview.placements)
    detail = words.detail
    if preview.reroomed:
        detail = f"{detail}, new rooms for {counted(preview.reroomed, 'other')}"
    return Hint(tone=tone_of(preview.change), words=words.brief, detail=detail, to=to)
