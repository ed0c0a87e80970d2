"""`--file NAME`, after which the flags of `inspect` apply to that file of a folder."""

import argparse
import shlex
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from solver.core.errors import ProblemError
from timetabler.cli import answers
from timetabler.tables.folder_parts import Answers, Part
from timetabler.tables.reading.choices import Choices
from timetabler.tables.reading.result import Option


@dataclass
class Said:
    """One `--file`, and the flags that follow it."""

    file: str
    sheet: str | None = None
    flags: list[str] = field(default_factory=list)


class _NextFile(argparse.Action):
    def __call__(
        self, parser: object, args: argparse.Namespace, value: Any, flag: str | None = None
    ) -> None:
        args.said = [*args.said, Said(Path(value).name)]


class _ForLastFile(argparse.Action):
    def __call__(
        self, parser: object, args: argparse.Namespace, value: Any, flag: str | None = None
    ) -> None:
        if not args.said:
            raise argparse.ArgumentError(self, "put --file NAME before it, to say which file")
        if flag == "--sheet":
            args.said[-1].sheet = value
        else:
            args.said[-1].flags.append(flag if self.nargs == 0 else f"{flag}={value}")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("to settle or correct how a folder's files are read")
    group.add_argument(
        "--file",
        action=_NextFile,
        dest="said",
        default=[],
        metavar="NAME",
        help="the file that the next of these flags are about (repeatable)",
    )

    def add(flag: str, *, action: str = "store", **details: Any) -> None:
        nargs = 0 if action == "store_true" else None
        details["default"] = argparse.SUPPRESS
        group.add_argument(flag, action=_ForLastFile, nargs=nargs, **details)

    answers.add_flags(add)


class FileAnswers(Answers):
    """What a command's flags say about the files of its folder."""

    def __init__(self, said: Sequence[Said], folder: Path) -> None:
        for each in said:
            if not (folder / each.file).is_file():
                raise ProblemError(f"--file {each.file}: there is no such file in {folder}.")
        self._said = said
        self._parser = argparse.ArgumentParser(allow_abbrev=False)
        answers.add_flags(self._parser.add_argument)

    def _flags(self, file: str, sheets: Sequence[str | None]) -> argparse.Namespace:
        """Of two flags that disagree, the later one holds."""
        about = [each for each in self._said if each.file == file and each.sheet in sheets]
        return self._parser.parse_args([flag for each in about for flag in each.flags])

    def sheets(self, file: str) -> Sequence[str | None]:
        return list(dict.fromkeys(each.sheet for each in self._said if each.file == file))

    def table(self, file: str, sheet: str | None) -> str | None:
        return self._flags(file, [sheet]).table

    def leaves_out(self, file: str, sheet: str | None) -> bool:
        return self._flags(file, [sheet]).leave_out

    def choices(self, part: Part) -> Choices:
        """What is said of a whole workbook holds for each of its sheets."""
        flags = self._flags(part.path.name, [None, part.sheet])
        flags.sheet, flags.table = part.sheet, part.stated_table
        return answers.choices_of(flags, part.schema, part.data, part.reader_name)

    def how_to_give(self, part: Part, options: Sequence[Option]) -> str:
        lines = [f"  {self._flags_for(part, option)}   {option.label}" for option in options]
        lead = (
            "You can add to the command:" if len(lines) == 1 else "Add one of these to the command:"
        )
        return "\n".join([f" {lead}", *lines])

    def _flags_for(self, part: Part, option: Option) -> str:
        words = ["--file", part.path.name]
        if part.sheet:
            words += ["--sheet", part.sheet]
        # A sheet that is named in an answer would otherwise be taken for its file's own table.
        if part.sheet and part.table and not option.table and not option.leaves_out:
            words += ["--table", part.table]
        return f"{shlex.join(words)} {answers.flags_for(option)}"
