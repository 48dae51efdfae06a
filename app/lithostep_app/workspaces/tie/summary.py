"""A tie in words, for the window and for paper."""

import numpy as np

from lithostep.phrases import counted
from lithostep.project.tie_setup import tie_setup
from lithostep.seismic import Tie
from lithostep_app.views.well_seismic.facts import logs_text, wavelet_text
from lithostep_app.views.workspace import Summary
from lithostep_app.widgets.text import GOOD
from lithostep_app.workspaces.tie.scene import Shown
from lithostep_app.workspaces.tie.wavelet_plots import drawings

VERDICTS = {"good": ("Good tie", GOOD), "weak": ("Weak tie", "warning"), "none": ("No tie", "error")}
"""The headline and the colour of each."""
_NEAR_DEG = 45


def summary_of(shown: Shown) -> Summary:
    tie, setup = shown.tie, tie_setup(shown.entry)
    angle = f"; at {setup.angle_deg:g}° of incidence" if setup.angle_deg else ""
    top, base = shown.axis.back(tie.times[[0, -1]])
    unit = shown.entry.well.depth_unit
    facts = {
        "Seismic": tie.seismic + angle,
        "Logs": logs_text(shown.entry),
        "Window": f"{tie.times[0]:g}–{tie.times[-1]:g} ms, {top:.0f}–{base:.0f} {unit} MD",
        "Correlation": figures(tie),
        "Shift": f"{tie.shift_ms:+g} ms from the {setup.start or 'calibrated'} time-depth relation"
        + ("; the seismic is later" if tie.shift_ms > 0 else "; the seismic is earlier" * (tie.shift_ms < 0)),
        "Stretch": _stretch(shown),
        "Wavelet": wavelet_text(shown.entry, tie),
        "Polarity": polarity(tie),
    }
    return Summary("Tie sheet", *VERDICTS[tie.verdict], tie.reason, facts, drawings(tie), shown.notes)


def figures(tie: Tie) -> str:
    held_out = "" if tie.holdout_correlation is None else f", held out {tie.holdout_correlation:.2f}"
    return f"{tie.correlation:.2f}, chance {tie.chance_correlation:.2f}{held_out}"


def polarity(tie: Tie) -> str:
    """What a downward increase of impedance looks like on the seismic."""
    if tie.verdict == "none":
        return "Not known, since there is no tie"
    phase = tie.wavelet.own_phase()[0]
    if abs(phase) <= _NEAR_DEG:
        look = "a peak (SEG positive, or American, polarity)"
    elif abs(phase) >= 180 - _NEAR_DEG:
        look = "a trough (SEG negative, or European, polarity)"
    else:
        look = "a peak above a trough" if phase > 0 else "a trough above a peak"
    doubt = ""
    if tie.rival:
        shift, turned, correlation = tie.rival
        doubt = f". A rival match at {shift:+g} ms and {turned:.0f}° reaches {correlation:.2f}"
    return f"An increase of impedance is {look}; peaks are positive numbers{doubt}"


def _stretch(shown: Shown) -> str:
    stretch, bound = shown.stretch, tie_setup(shown.entry).match.most_stretch
    ways = [counted(int(stretch.by_hand.sum()), "pick")] if stretch.by_hand.any() else []
    ways += [] if bound is None else [f"automatic stretch within {bound:g}%"]
    if not ways:
        return "None"
    if not stretch.moves.round(2).any():
        return f"None, with {' and '.join(ways)}"
    return (
        f"{' and '.join(ways).capitalize()}; times move by up to {np.abs(stretch.moves).max():.1f} ms "
        f"and velocities by up to {np.abs(stretch.changes).max():.1f}%"
    )
