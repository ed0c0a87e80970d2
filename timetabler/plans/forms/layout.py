"""Laying out a long form in lines and groups, some of them folded or shown only when they apply."""

from collections.abc import Sequence
from dataclasses import dataclass

from django import forms


@dataclass(frozen=True)
class Group:
    """Each of its `lines` is a field's name, several names that stand side by side, or a group."""

    lines: Sequence["Line"]
    fold: str = ""  # it is folded under these words, unless a field has an error or is filled in
    is_open: bool | None = None  # in place of whether a field is filled in
    only_if: str = ""  # such as "kind: a b", which `app.js` reads


Line = str | tuple[str, ...] | Group


@dataclass(frozen=True)
class ShownGroup:
    group: Group
    lines: list["list[forms.BoundField] | ShownGroup"]

    @property
    def fields(self) -> list[forms.BoundField]:
        lists = (line.fields if isinstance(line, ShownGroup) else line for line in self.lines)
        return [field for fields in lists for field in fields]

    @property
    def is_open(self) -> bool:
        if any(field.errors for field in self.fields):
            return True
        if self.group.is_open is not None:
            return self.group.is_open
        return any(field.value() for field in self.fields)


class LaidOut(forms.Form):
    """A form that is shown as its `layout` says. Names of fields that it lacks are passed over."""

    fields_template = "partials/laid_out.html"

    def layout(self) -> Sequence[Line]:
        raise NotImplementedError

    def shown(self) -> ShownGroup:
        return self._shown(Group(self.layout()))

    def _shown(self, group: Group) -> ShownGroup:
        lines: list[list[forms.BoundField] | ShownGroup] = []
        for line in group.lines:
            if isinstance(line, Group):
                if (inner := self._shown(line)).lines:
                    lines.append(inner)
                continue
            names = (line,) if isinstance(line, str) else line
            if fields := [self[name] for name in names if name in self.fields]:
                lines.append(fields)
        return ShownGroup(group, lines)
