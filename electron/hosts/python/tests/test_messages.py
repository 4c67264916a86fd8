import importlib
import json
from enum import Enum

import pytest

from ten_runtime import (
    AudioFrame,
    AudioFrameDataFmt,
    Cmd,
    CmdResult,
    Data,
    Loc,
    PixelFmt,
    StatusCode,
    TenError,
    TenErrorCode,
    Value,
    ValueType,
    VideoFrame,
)


def test_a_string_enum_is_stored_by_its_value_and_other_types_are_refused():
    class Module(str, Enum):
        TTS = "tts"

    data = Data.create("d")
    data.set_property_string("module", Module.TTS)
    assert data.get_property_string("module") == ("tts", None)
    with pytest.raises(ValueError, match="Expected an integer"):
        data.set_property_int("n", 1.5)


def test_a_clone_shares_nothing():
    frame = AudioFrame.create("pcm_frame")
    frame.set_sample_rate(16000)
    frame.set_property_buf("inner.raw", b"1")
    frame.alloc_buf(2)
    twin = frame.clone()
    view = frame.lock_buf()
    view[:] = b"ab"
    frame.unlock_buf(view)
    frame.set_sample_rate(8000)
    frame.set_property_buf("inner.raw", b"2")
    assert (twin.get_buf(), twin.get_sample_rate(), twin.get_property_buf("inner.raw")[0]) == (b"\0\0", 16000, b"1")
    assert (frame.get_buf(), frame.get_data_fmt()) == (b"ab", AudioFrameDataFmt.INTERLEAVE)


def test_misuse_is_refused_as_in_ten():
    with pytest.raises(NotImplementedError):
        Cmd("x")
    with pytest.raises(ValueError, match="size"):
        AudioFrame.create("a").alloc_buf(0)
    with pytest.raises(SystemError, match="no buffer"):
        AudioFrame.create("a").get_buf()
    for loc in (Loc(None, "", "n"), Loc("", None, "n")):
        assert Cmd.create("c").set_dests([loc]).error_code() == 3


def test_results_errors_values_and_video():
    result = CmdResult.create(StatusCode.ERROR, Cmd.create("c"))
    assert (result.get_status_code(), result.is_final()) == (StatusCode.ERROR, True)
    result.set_final(0)
    assert result.is_final() is False
    error = TenError.create(error_code=TenErrorCode.ErrorCodeTimeout, error_message="late")
    assert (bool(error), error.error_code(), error.error_message()) == (True, 8, "late")
    fields, _ = Value.from_python({"on": True, "n": [1]}).get_object()
    assert (fields["on"].get_type(), fields["n"].get_int()[1].error_code()) == (ValueType.BOOL, 4)
    frame = VideoFrame.create("v")
    frame.set_pixel_fmt(PixelFmt.NV12)
    assert json.dumps(frame.get_pixel_fmt()) == "8"


@pytest.mark.parametrize(
    "path",
    ["async_ten_env.AsyncTenEnv", "async_extension.AsyncExtension", "cmd_result.StatusCode", "msg.Loc", "data.Data"],
)
def test_the_submodules_that_extensions_import_from(path):
    module, name = path.split(".")
    package = importlib.import_module("ten_runtime")
    assert getattr(importlib.import_module(f"ten_runtime.{module}"), name) is getattr(package, name)
