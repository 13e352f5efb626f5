import datetime

import pytest

import hydrolessons as hl

TWO_COLUMNS = b"date,a,b\n2000-01-01,1,10\n2000-02-01,2,20\n2000-03-01,4,40\n"


def uploaded(content):
    widget = hl.explore.own_river()
    file = {"name": "$mine$.csv", "type": "", "size": len(content), "content": memoryview(content)}
    widget.controls["upload"].value = ({**file, "last_modified": datetime.datetime.now(datetime.UTC)},)
    return widget


def test_an_ambiguous_upload_is_an_error_until_an_option_settles_it():
    widget = uploaded(TWO_COLUMNS)
    assert "column=" in widget.problem
    with pytest.raises(hl.InputError, match="column="):
        _ = widget.record
    widget.controls["options"].value = "column='b'"
    assert widget.problem is None and widget.record.tolist() == [10, 20, 40]


@pytest.mark.parametrize("options", ["column=b", "print(1)", "colum='b'", "column='b'); f(", "**{}"])
def test_options_are_read_and_never_run(options):
    widget = uploaded(TWO_COLUMNS)
    widget.controls["options"].value = options
    assert "reading option" in widget.problem


def test_choosing_a_bundled_river_puts_the_upload_aside():
    widget = uploaded(b"")
    widget.controls["bundled"].value = "platte"
    assert widget.problem is None and widget.record.equals(hl.load("platte"))
