"""Telling how a curve was made: in brief for a tooltip, and in full."""

import re
from collections.abc import Callable, Sequence
from textwrap import shorten

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPlainTextEdit, QVBoxLayout, QWidget

from lithostep import Curve
from lithostep.phrases import counted
from lithostep.project import Entry
from lithostep.project.curves import full_well
from lithostep_app.model.jobs import Job
from lithostep_app.model.session import Session
from lithostep_app.widgets.text import titled

_STEPS_IN_A_TIP = 4
_LETTERS_OF_A_STEP = 260
# A sentence that only lists settings, such as "Shale (Method: Linear; Clean line: 20 gAPI)."
_SETTINGS = re.compile(r"(?<=\.) ([A-Z][\w-]*) \(([^:;]+: .*?)\)\.(?= [A-Z]|$)")


def curve_heading(curve: Curve) -> str:
    """Its whole name, unit and description."""
    return titled(curve.name, curve.symbol) + f": {curve.description}" * bool(curve.description)


def brief_history(curve: Curve, steps: int = _STEPS_IN_A_TIP) -> list[str]:
    """The latest steps. A long list of parameters is cut, but never the inputs."""
    lines = curve.provenance.splitlines()
    parts = (line.partition(" Made from ") for line in lines[:steps])
    said = [shorten(how, _LETTERS_OF_A_STEP, placeholder="…") + word + inputs for how, word, inputs in parts]
    return said + [f"…and {counted(len(lines) - steps, 'earlier step')}."] * (len(lines) > steps)


def curves_tip(curves: Sequence[Curve]) -> str:
    """For the header of a track. The more curves it has, the less is said of each."""
    steps = max(_STEPS_IN_A_TIP // max(len(curves), 1), 1)
    return "\n\n".join("\n".join([curve_heading(c), *brief_history(c, steps)]) for c in curves)


def full_history(curve: Curve) -> str:
    return "\n\n".join([curve_heading(curve), *map(_laid_out, curve.provenance.splitlines())])


def _laid_out(step: str) -> str:
    """Each group of settings under its heading, one setting to a line."""
    spread = _SETTINGS.sub(
        lambda found: "\n  • ".join([f"\n\n{found[1]}", *found[2].split("; ")]) + "\0", step
    )
    return spread.replace("\0 ", "\n\n").replace("\0", "")


def ask_about(
    session: Session, entry: Entry, name: str, word: Callable[[Curve], str], then: Callable[[str], None]
) -> None:
    """Give `then` the words for a curve. A result is computed first, off the window's thread."""
    if name in entry.well.names:
        then(word(entry.well[name]))
        return
    job = Job(
        f"Computing {name}",
        lambda control: word(full_well(entry, [name], control)[name]),
        then,
        lambda error: then(f"{name} cannot be computed now. {error}"),
    )
    session.jobs.submit(f"provenance {word.__name__}", job)


class ProvenanceDialog(QDialog):
    """The text can be copied into a report."""

    def __init__(self, session: Session, entry: Entry, name: str, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"How {name} was made")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.text = QPlainTextEdit(readOnly=True, placeholderText="Computing…")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        column.addWidget(self.text)
        column.addWidget(buttons)
        self.resize(38 * self.fontMetrics().height(), 22 * self.fontMetrics().height())
        self._closed = False
        self.finished.connect(self._close)
        ask_about(session, entry, name, full_history, self._show)

    def _close(self) -> None:
        self._closed = True

    def _show(self, text: str) -> None:
        if not self._closed:
            self.text.setPlainText(text)
