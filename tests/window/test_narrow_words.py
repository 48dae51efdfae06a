"""Where room is short, words and numbers are given whole or not at all."""

from PySide6.QtGui import QFontMetricsF

from lithostep_app.views.tracks.header import whole_words
from lithostep_app.window.status import Readout
from lithostep_app.workspaces.correlation.proposal_marks import count_lines


def test_the_readout_drops_whole_readings(qtbot):
    readings = ["MD 1426.48 m", "GR 71.25 gAPI", "DT 59.87 µs/ft"]
    qtbot.addWidget(readout := Readout("     ".join(readings)))
    seen = set()
    for width in range(1, 600, 3):
        readout.resize(width, 20)
        assert readout.fontMetrics().horizontalAdvance(readout.shown()) <= width
        seen.add(readout.shown().removesuffix(" …"))
    assert seen == {"     ".join(readings[:count]) for count in range(4)}


def test_a_key_has_whole_words_or_none(qapp):
    metrics = QFontMetricsF(qapp.font())
    assert {whole_words("Crossover", metrics, width) for width in range(200)} == {"", "Crossover"}
    assert {whole_words("Oil, water", metrics, width) for width in range(200)} == {"", "Oil…", "Oil, water"}


def test_a_count_under_a_well_keeps_to_one_line():
    counts = {"likely absent": 6, "long shot": 1, "not logged": 15}
    assert [count_lines(counts, lambda line, room=room: len(line) <= room) for room in (20, 9, 5)] == [
        ["6 likely absent", "1 long shot", "15 not logged"],
        ["6 absent?", "1 unsure", "15 no log"],
        [],
    ]
