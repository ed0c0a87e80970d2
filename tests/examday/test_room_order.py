from datetime import datetime

from timetabler.kinds.exams.examday.occupancy import RoomUse, room_rows


def test_rooms_are_in_the_order_in_which_people_count():
    start = datetime(2030, 1, 7, 9)
    uses = [RoomUse(start=start, room=room, building="", size=9) for room in ("R10", "R2", "R1")]
    assert [row.first.room for row in room_rows(uses, [start])] == ["R1", "R2", "R10"]
