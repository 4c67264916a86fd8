import json
import struct

from patchbay_bridge.outbox import Outbox

MEGABYTE = bytes(1024 * 1024)


def headers(frames):
    while frames:
        header_size, body_size = struct.unpack_from("<II", frames)
        yield json.loads(frames[8 : 8 + header_size])
        frames = frames[8 + header_size + body_size :]


def test_reports_are_dropped_and_counted_when_nobody_reads_but_held_messages_are_kept():
    outbox = Outbox()
    for _ in range(12):
        outbox.put({"op": "sent"}, MEGABYTE, droppable=True)
    outbox.put({"op": "kept"}, MEGABYTE)
    assert list(headers(outbox.take())) == [*[{"op": "sent"}] * 8, {"op": "kept"}, {"op": "dropped", "count": 4}]

    outbox.written()
    outbox.put({"op": "sent"}, droppable=True)
    assert list(headers(outbox.take())) == [{"op": "sent"}]


def test_it_closes_rather_than_hold_without_end():
    outbox = Outbox()
    for _ in range(40):
        outbox.put({"op": "kept"}, MEGABYTE)
    assert not outbox.is_open
    assert outbox.take() == b""
