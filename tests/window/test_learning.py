import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from dialogs import answering
from driving import choose, click, click_cell, edit_cell, open_workspace, settle, show_page, undo
from labelled_wells import labelled_well, small_model
from lithostep.blocking import Labels, RockInterval
from lithostep.project import Entry, Project, load_rock_model, save_rock_model
from lithostep.project.labels import labels_of
from lithostep.project.learned import rock_model
from lithostep_app.dialogs.importing.dialog import ImportDialog


@pytest.fixture
def field(window):
    return open_workspace(window, Project(tuple(Entry(labelled_well(n), n) for n in (1, 2, 3))), "Blocking")


def press(window, panel, button):
    panel.ensureWidgetVisible(button)
    click(button, button.rect().topLeft() + type(button.pos())(8, button.height() // 2))
    settle(window)


def models(window):
    return [rock_model(entry) for entry in window.session.project.entries]


def headings(field):
    return [heading.title for track in field.tracks.view.scene.tracks for heading in track.headings]


def test_learning_using_and_leaving_a_model(window, field, tmp_path):
    panel = show_page(field.learn_panel)
    choose(panel.curve, "LITH")
    settle(window)
    assert "2 more wells" in panel.spread.text()
    press(window, panel, panel.spread)
    panel.wells.setCurrentRow(2)
    QTest.keyClick(panel.wells, Qt.Key.Key_Space)
    press(window, panel, panel.learn_model)
    model = field.editor.settings.learned
    assert model.wells == ("Synthetic-1", "Synthetic-2") and models(window) == [model, None, None]
    assert f"{model.score.accuracy:.1%}" in panel.model.accuracy.text()
    assert panel.model.by_well.model().rowCount() == 2
    assert {"Model", "P(rocks)"} <= set(headings(field))
    assert "learned from this well" in show_page(field.confusion).problem.text()

    press(window, panel, panel.model.boundaries)
    press(window, panel, panel.model.everywhere)
    assert all(each is model for each in models(window))
    window.session.select(3)
    settle(window)
    assert not field.editor.settings.learned_boundaries
    assert "learned from" not in field.confusion.problem.text()
    undo(window)
    assert models(window) == [model, None, None]

    with answering(window, tmp_path / "m.json"):
        press(window, panel, panel.model.save)
    assert load_rock_model(tmp_path / "m.json") == model
    choose(panel.model.namer, "The rock table")
    settle(window)
    assert field.fit.value.learned is None and not {"Model", "P(rocks)"} & set(headings(field))
    choose(panel.model.namer, "Model 1 (2 wells)")
    assert field.editor.settings.learned is model


def test_cancelling_changes_nothing(window, field):
    panel = show_page(field.learn_panel)
    choose(panel.curve, "LITH")
    settle(window)
    before = window.session.project
    click(panel.learn_model)
    click(panel.cancel)
    settle(window)
    assert window.session.project is before and panel.learn_model.isVisible()


def test_an_opened_model_names_the_layers(window, field, tmp_path):
    save_rock_model(tmp_path / "m.json", small_model())
    window.opener.open([tmp_path / "m.json"])
    settle(window)
    assert set(field.fit.value.rocks) == {"30000", "65000", "70000"}
    assert "65000 Shale" in [rock.name for rock in field.tracks.view.scene.legend]


def test_pasted_intervals_are_labels_to_retype_and_delete(window, field):
    QApplication.clipboard().setText("From\tTo\tLithology\n1000\t1010\tSST\n1010\t1020\tshale\n")
    window.opener.paste()
    settle(window)
    QTest.keyClick(window.findChild(ImportDialog), Qt.Key.Key_Return)
    settle(window)
    assert [each.rock for each in labels_of(window.session.entry).painted] == ["Sandstone", "Shale"]
    page = show_page(field.labels)
    edit_cell(page.table, 0, 1, "1012")
    settle(window)
    edit_cell(page.table, 1, 2, "coal")
    settle(window)
    edit_cell(page.table, 1, 0, "1030")
    assert "base below" in page.problem.text()
    click_cell(page.table, 0)
    click(page.remove)
    assert field.editor.labels == Labels(painted=(RockInterval(1012, 1020, "Coal"),))


def test_descriptions_are_previewed_and_join_the_codes_of_a_model(window, field, tmp_path):
    save_rock_model(tmp_path / "m.json", small_model())
    window.opener.open([tmp_path / "m.json"])
    settle(window)
    rows = "1000\t1010\tClay clasts in sandstone\n1010\t1020\tCoal or shale\n"
    QApplication.clipboard().setText("From\tTo\tLithology\n" + rows)
    window.opener.paste()
    settle(window)
    dialog = window.findChild(ImportDialog)
    assert [dialog.preview.item(row, 3).text() for row in (0, 1)] == ["Sandstone", "(no label)"]
    QTest.keyClick(dialog, Qt.Key.Key_Return)
    settle(window)
    assert "Labels" in headings(field)
    legend = {rock.name for rock in field.tracks.view.scene.legend}
    assert legend == {"30000 Sandstone", "65000 Shale", "70000 Limestone"}
    table = show_page(field.rock_table).table
    assert {table.columns[1].text(row) for row in range(table.model().rowCount())} == legend
    edit_cell(table, 0, 1, "90000 Coal")
    assert field.editor.rocks.rows[0].name == "90000"
