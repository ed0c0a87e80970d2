"""The words of one person's notice."""

from collections.abc import Mapping

from timetabler.mail.outbox import Letter
from timetabler.publishing.changes import GROUP_CHANGED
from timetabler.publishing.entries import Entry
from timetabler.publishing.news import News, OwnNews, Story
from timetabler.timetables.bookings import Booking
from timetabler.wording import one_line


def notice_for(own: OwnNews, news: News, *, name: str, address: str, link: str) -> Letter:
    plan, person, buildings = news.plan, own.person, news.edition.buildings
    title, institution = one_line(plan.name), one_line(plan.institution.name)
    paragraphs = [f"Dear {one_line(name or person)},"]
    if own.is_first and not own.stories:
        subject = f"Your timetable: {title}"
        paragraphs.append(f"Here is your timetable for {title}.")
    else:
        subject = f"Your timetable has changed: {title}"
        paragraphs.append(f"Your timetable for {title} has changed.")
        paragraphs += [_story(story, buildings) for story in own.stories]
        if own.unchanged:
            paragraphs.append("The rest of your timetable:")
        elif not any(story.change.now for story in own.stories):
            paragraphs.append("You have nothing left in this timetable.")
    paragraphs += [_entry(entry, buildings) for entry in own.unchanged]
    paragraphs += [
        f"Your own page is always up to date, and has a calendar to subscribe to:\n{link}",
        "Keep that address to yourself: anybody who has it can see your timetable.\n"
        f"Times are those of {plan.institution.time_zone}.",
        institution,
    ]
    body = "\n\n".join(paragraphs) + "\n"
    return Letter(person=person, address=address, subject=subject, body=body)


def _story(story: Story, buildings: Mapping[str, str]) -> str:
    change = story.change
    lines = []
    if change.was:
        group = f"{change.was.booking.codes}, " if change.verb == GROUP_CHANGED else ""
        lines.append(f"Was: {group}{_time_and_place(change.was, buildings)}")
    if story.between:
        lines.append(f"Then: {_time_and_place(story.between, buildings)}")
    if change.now:
        lines += [f"Now: {_time_and_place(change.now, buildings)}", *_remarks(change.now)]
    return _paragraph(f"{change.verb}: {_name(story.booking)}", lines)


def _entry(entry: Entry, buildings: Mapping[str, str]) -> str:
    return _paragraph(_name(entry.booking), [_time_and_place(entry, buildings), *_remarks(entry)])


def _paragraph(heading: str, lines: list[str]) -> str:
    return "\n  ".join(one_line(line) for line in (heading, *lines))


def _name(booking: Booking) -> str:
    return f"{booking.title} ({booking.codes})" if booking.title else booking.codes


def _time_and_place(entry: Entry, buildings: Mapping[str, str]) -> str:
    words = ", ".join(filter(None, (entry.booking.when, entry.place)))
    building = buildings.get(entry.room)
    return f"{words} ({building})" if building else words


def _remarks(entry: Entry) -> list[str]:
    if entry.as_staff:
        return ["You attend as staff."]
    return [entry.booking.clash.explanation] if entry.booking.clash else []
