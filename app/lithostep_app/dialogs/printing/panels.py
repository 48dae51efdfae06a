"""The paper on which a panel of wells is first offered."""

from lithostep_app.dialogs.printing.log_print import LogPrint, lettering
from lithostep_app.dialogs.printing.settings import AUTOMATIC, PrintSettings

_EASY_LETTERS = 0.75


def panel_paper(view: object, paper: str) -> PrintSettings | None:
    """One turned page of the user's `paper`, or of A3 if that is too narrow. None for any other view."""
    if not (isinstance(view, LogPrint) and view.scene.banners):
        return None
    turned = PrintSettings(AUTOMATIC, paper=paper, landscape=True)
    if lettering(view, turned) >= _EASY_LETTERS:
        return turned
    return PrintSettings(AUTOMATIC, paper="A3", landscape=True)
