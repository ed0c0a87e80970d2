"""What an upload would do to a plan's names and addresses. It updates those whom it mentions."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import TypeVar

from timetabler.imports.changes import ADDRESSES, NAMES, Change, Preview
from timetabler.people.contacts import addresses_of, names_with_surnames
from timetabler.plans.models import Plan
from timetabler.tables.codes import Codes
from timetabler.tables.contacts import Name
from timetabler.tables.reading.contact_columns import EMAIL
from timetabler.tables.reading.result import Contacts, Stated
from timetabler.wording import count, some_of

MOST_NAMED = 5

T = TypeVar("T", Name, str)


@dataclass
class StagedContacts:
    """The values that differ from those held, by code. A blank one is to be removed."""

    names: dict[str, Name] = field(default_factory=dict)
    addresses: dict[str, str] = field(default_factory=dict)


def stage_contacts(
    plan: Plan, preview: Preview, people: Callable[[], Iterable[str]]
) -> StagedContacts:
    """Note the changes on the preview. `people` gives the codes that the plan will then have."""
    files = [(file.source.name, file.reading.contacts) for file in preview.used]
    kept = [(name, contacts) for name, contacts in files if contacts and contacts.kept]
    staged = StagedContacts()
    if not kept:
        return staged
    known = Codes([*people(), *plan.contacts.values_list("code", flat=True)])
    for name, contacts in kept:
        _warn_of_strangers(preview, name, contacts, known)

    if any(contacts.kept.keys() - {EMAIL} for _, contacts in kept):
        names = _joined(preview, [(name, each.names) for name, each in kept], known, "name")
        staged.names = _compared(preview, NAMES, names_with_surnames(plan.pk), names)
    if any(EMAIL in contacts.kept for _, contacts in kept):
        given = _joined(preview, [(name, each.addresses) for name, each in kept], known, "address")
        held = addresses_of(plan.pk)
        staged.addresses = _compared(preview, ADDRESSES, held, given)
        _warn_of_sharing(preview, held | given, [(name, each.addresses) for name, each in kept])
    return staged


def _warn_of_strangers(preview: Preview, file: str, contacts: Contacts, known: Codes) -> None:
    mentioned = dict.fromkeys([*contacts.names, *contacts.addresses])
    strangers = [code for code in mentioned if known.spelling(code) not in known]
    if strangers:
        preview.warnings.append(
            f"{file} lists {count(len(strangers), 'people')} whom the plan does not have: "
            f"{some_of(strangers, MOST_NAMED)}. Nothing is kept of them."
        )


def _joined(
    preview: Preview, files: list[tuple[str, dict[str, Stated[T]]]], known: Codes, noun: str
) -> dict[str, T]:
    """Return what the files say of the plan's people, but for what they disagree about."""
    first: dict[str, tuple[str, Stated[T]]] = {}
    disputes: dict[str, str] = {}
    for file, values in files:
        for given, stated in values.items():
            code = known.spelling(given)
            if code not in known:
                continue
            earlier_file, earlier = first.setdefault(code, (file, stated))
            if not str(earlier.value):
                first[code] = file, stated
            elif str(stated.value) and str(stated.value).lower() != str(earlier.value).lower():
                disputes[code] = (
                    f"{file}, line {stated.line}: for {code}, the {noun} is {stated.value} here, "
                    f"but {earlier.value} in {earlier_file}, line {earlier.line}. Neither is kept."
                )
    _warn(preview, list(disputes.values()), f"people whose {noun} differs between the files")
    return {code: stated.value for code, (_, stated) in first.items() if code not in disputes}


def _compared(
    preview: Preview, table: str, held: Mapping[str, T], given: Mapping[str, T]
) -> dict[str, T]:
    """Add the change to the preview, with only codes as examples, and return what differs."""
    change = Change(table, total=len(held))
    different = {}
    for code, value in given.items():
        if code not in held and str(value):
            change.added.add(code)
        elif code in held and not str(value):
            change.removed.add(code)
        elif code in held and held[code] != value:
            change.changed.add(code)
        else:
            continue
        different[code] = value
    change.total += change.added.count - change.removed.count
    preview.changes.append(change)
    return different


def _warn_of_sharing(
    preview: Preview, after: Mapping[str, str], files: list[tuple[str, dict[str, Stated[str]]]]
) -> None:
    """One person may have two codes, so a shared address is kept. It may be a slip, though."""
    owners = defaultdict(list)
    for code, address in after.items():
        if address:
            owners[address].append(code)
    warnings = {}
    for file, values in files:
        for line, address in values.values():
            if len(owners.get(address, ())) > 1:
                warnings[address] = (
                    f"{file}, line {line}: {address} is the address of more than one person: "
                    f"{some_of(owners[address], MOST_NAMED)}. It will get the mail of each."
                )
    _warn(preview, list(warnings.values()), "addresses that are shared")


def _warn(preview: Preview, warnings: list[str], what: str) -> None:
    preview.warnings += warnings[:MOST_NAMED]
    if len(warnings) > MOST_NAMED:
        preview.warnings.append(f"In all, there are {len(warnings):,} {what}.")
