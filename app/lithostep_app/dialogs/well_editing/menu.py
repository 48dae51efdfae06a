"""The Well menu, which is also the project tree's menu for a well.

The dialogs and the tracks are imported on use: the empty window comes up sooner without them.
"""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QMenu, QWidget

from lithostep.project.curves import late_formulas
from lithostep.well.model import DepthUnit
from lithostep_app.dialogs.well_editing.exports import EXPORTS, ask_export
from lithostep_app.dialogs.well_editing.sheet import show_well_sheet
from lithostep_app.model.session import Session
from lithostep_app.views.well_editor import UNIT_NAMES, WellEditor
from lithostep_app.widgets.text import menu_text


def fill_well_menu(menu: QMenu, session: Session, parent: QWidget) -> None:
    from lithostep_app.views.tracks.layout_tool import add_axis_menu

    for submenu in menu.findChildren(QMenu):
        submenu.deleteLater()
    menu.clear()
    if session.entry is None:
        menu.addAction("No well is open").setEnabled(False)
        return
    editor = WellEditor(session)
    well = session.entry.well
    for text, page in (
        ("&Header and datums…", "Header"),
        ("Cur&ves and their families…", "Curves"),
        ("&Flags on spoiled logs…", "Flags"),
        ("&Tops…", "Tops"),
        ("&Survey…", "Survey"),
    ):
        menu.addAction(text, partial(show_well_sheet, session, parent, page))
    add_axis_menu(menu, session, session.entry)
    other: DepthUnit = "m" if well.depth_unit == "ft" else "ft"
    menu.addAction(f"Convert &depths to {UNIT_NAMES[other]}", partial(editor.convert_depths, other))
    menu.addSeparator()
    properties = menu.addMenu("Curve &properties")
    condition = menu.addAction("&Condition a log…", partial(condition_curve, session, parent, None))
    splicing = menu.addAction("Sp&lice runs…", partial(splice_curves, session, parent, ()))
    by_hand = menu.addAction("&Edit a log by hand…", partial(edit_curve_by_hand, session, parent, None))
    menu.addAction("C&alculate a curve…", partial(calculate_curve, session, parent, None))
    predict = menu.addAction("Pred&ict a curve…", partial(predict_curve, session, parent))
    removal = menu.addMenu("Remove a c&urve")
    for name in well.names:
        properties.addAction(menu_text(name), partial(edit_curve, session, parent, name))
    for name in (*well.names, *late_formulas(session.entry)):
        removal.addAction(menu_text(name), partial(editor.remove_curves, [name]))
    for each in (properties, condition, splicing, by_hand, predict, removal):
        each.setEnabled(bool(well.curves))
    menu.addSeparator()
    for title in EXPORTS:
        add_export(menu, editor, parent, title)
    menu.addSeparator()
    menu.addAction("&Remove this well", partial(editor.remove_wells, [session.entry.id]))


def add_export(menu: QMenu, editor: WellEditor, parent: QWidget, title: str) -> None:
    text = f"Export {title.lower()} ({EXPORTS[title].suffix[1:].upper()})…"
    action = menu.addAction(text, partial(ask_export, editor, parent, title))
    action.setEnabled(title != "Tops" or bool(editor.well.tops))


def edit_curve(session: Session, parent: QWidget, name: str) -> None:
    from lithostep_app.dialogs.well_editing.curve_dialog import CurveDialog

    CurveDialog(session, parent.window(), name).open()


def calculate_curve(session: Session, parent: QWidget, name: str | None) -> None:
    """`name` is the formula to open; None starts a new one."""
    from lithostep_app.dialogs.well_editing.calculator import CalculatorDialog

    CalculatorDialog(session, parent.window(), name).open()


def predict_curve(session: Session, parent: QWidget) -> None:
    from lithostep_app.dialogs.well_editing.predict_dialog import PredictDialog

    PredictDialog(session, parent.window(), None).open()


def splice_curves(session: Session, parent: QWidget, names: Sequence[str]) -> None:
    from lithostep_app.dialogs.well_editing.splice_dialog import SpliceDialog

    SpliceDialog(session, parent.window(), names).open()


def edit_curve_by_hand(session: Session, parent: QWidget, name: str | None) -> None:
    from lithostep_app.dialogs.well_editing.hand_edit_dialog import HandEditDialog

    HandEditDialog(session, parent.window(), name).open()


def condition_curve(session: Session, parent: QWidget, name: str | None) -> None:
    from lithostep_app.dialogs.well_editing.conditioning_dialog import ConditioningDialog

    ConditioningDialog(session, parent.window(), name).open()
