"""The Plots page of a tie: its wavelet, the spectra, and the correlation over phase and shift."""

from dataclasses import replace
from functools import partial
from itertools import zip_longest

import numpy as np
from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QHBoxLayout, QWidget

from lithostep.formats.results.spectra import write_spectra
from lithostep.project.tie_setup import TIE, tie_setup
from lithostep.project.wavelets import project_wavelet
from lithostep.seismic import Tie, Wavelet
from lithostep.seismic.spectra import Spectra, best_match, tie_spectra, wrapped_deg
from lithostep_app.model.session import Session
from lithostep_app.views.workspace import Export, on_view
from lithostep_app.widgets.chart import Chart, Drawing, Series, Shades, save_drawing
from lithostep_app.widgets.picture import PICTURE_SUFFIXES
from lithostep_app.widgets.text import plain_tip
from lithostep_app.workspaces.tie.addition import Addition
from lithostep_app.workspaces.tie.scene import Shown

_TIPS = {
    "Wavelet": "The wavelet of this tie. An increase of impedance gives this shape.",
    "Spectrum": "Amplitudes of the wavelet, and of the seismic in the window.",
    "Phase": "The wavelet's phase where it has energy, less its delay. Dashed is its own phase.",
    "Correlation": "Correlation at each shift and phase. The dot is this tie, the ring the best match and "
    "the cross its rival. Within the lines it is above chance. Click to set the shift and the phase.",
}
# A wavelet is drawn as far as it exceeds this share of its peak, and a little further.
_FAINT, _MARGIN = 0.02, 1.25
_LONGEST_MS = 1000
_SNAP_MS, _SNAP_DEG = 1.5, 20


class WaveletPlots(Addition):
    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(session, parent)
        self._shown: Shown | None = None
        self._drawn: Tie | None = None
        self.plots = {title: Chart() for title in _TIPS}
        self.page = self.tables["Plots"] = QWidget()
        strip = QHBoxLayout(self.page)
        strip.setContentsMargins(0, 0, 0, 0)
        strip.setSpacing(0)
        for title, plot in self.plots.items():
            plot.setMinimumHeight(90)
            plot.setToolTip(plain_tip(_TIPS[title]))
            strip.addWidget(plot, {"Wavelet": 4, "Correlation": 7}.get(title, 5))
        self.plots["Correlation"].setCursor(Qt.CursorShape.CrossCursor)
        self.plots["Correlation"].clicked.connect(self._set_match)

    def refresh(self, shown: Shown | None, kinds: frozenset[str]) -> None:
        self._shown, tie = shown, shown.tie if shown else None
        if on_view(self.page) and tie is not self._drawn:
            self._drawn = tie
            for plot, drawing in zip_longest(self.plots.values(), drawings(tie) if tie else ()):
                plot.draw(drawing or Drawing("", ""))

    def exports(self) -> list[Export]:
        if not self._shown:
            return []
        tie = self._shown.tie
        return [
            Export("Spectra", "spectra", (".csv",), partial(write_spectra, spectra=tie_spectra(tie))),
            *(
                Export(
                    f"{title} plot", f"{title.lower()}_plot", PICTURE_SUFFIXES, partial(save_drawing, each)
                )
                for title, each in zip(self.plots, drawings(tie), strict=True)
            ),
        ]

    def _set_match(self, shift: float, phase: float) -> None:
        shown, entry = self._shown, self.session.entry
        if not (shown and entry):
            return
        for marked in filter(None, (shown.tie.rival, best_match(shown.tie))):
            if abs(marked[0] - shift) <= _SNAP_MS and abs(wrapped_deg(marked[1] - phase)) <= _SNAP_DEG:
                shift, phase = marked[:2]
        setup = tie_setup(entry)
        turn = wrapped_deg(round(phase - _phase_before_turning(shown)))
        match = replace(setup.match, shift_ms=float(round(shift)), phase_deg=float(turn))
        self.session.set_part("Set the shift and phase", TIE, replace(setup, match=match))
        if match.wavelet == "extract" and not setup.project_wavelet:
            self.session.message.emit(
                "The wavelet is extracted again at that shift, and finds its own phase."
            )


def _phase_before_turning(shown: Shown) -> float:
    """The map counts a kept wavelet's rotation in; the setting is a turn beyond it."""
    setup = tie_setup(shown.entry)
    if setup.project_wavelet:
        return project_wavelet(shown.project, setup.project_wavelet).wavelet.phase_deg
    return setup.match.given.phase_deg if setup.match.wavelet == "given" and setup.match.given else 0


def drawings(tie: Tie) -> tuple[Drawing, ...]:
    """The tie sheet prints these too, side by side."""
    spectra = tie_spectra(tie)
    return shape_drawing(tie.wavelet), _amplitude_drawing(spectra), _phase_drawing(spectra), _map_drawing(tie)


def shape_drawing(wavelet: Wavelet) -> Drawing:
    times, values = wavelet.shape(min(wavelet.interval_ms / 2 or 1, 1), _LONGEST_MS)
    reach = _MARGIN * max(float(np.abs(times[np.abs(values) > _FAINT * np.abs(values).max()]).max()), 4)
    near = np.abs(times) <= reach
    zero = Series([-reach, reach], [0, 0], colour="frame")
    return Drawing("Time (ms)", "Wavelet", [zero, Series(times[near], values[near], look="bold")])


def _amplitude_drawing(spectra: Spectra) -> Drawing:
    series = [
        Series(spectra.hz, spectra.seismic, "Seismic", "faint"),
        Series(spectra.hz, spectra.wavelet, "Wavelet", look="bold"),
    ]
    return Drawing(
        "Frequency (Hz)", "Amplitude", series, x_range=_band(spectra), y_range=(0, 1.1), y_step=0.5
    )


def _phase_drawing(spectra: Spectra) -> Drawing:
    own, band = spectra.own_phase_deg, _band(spectra)
    delay = f" at {spectra.delay_ms:+.1f} ms" if round(spectra.delay_ms, 1) else ""
    series = [
        Series(band, [own, own], f"Own phase {own:z.0f}°{delay}", "faint", "dashed"),
        Series(spectra.hz, spectra.phase_deg, look="bold"),
    ]
    return Drawing(
        "Frequency (Hz)", "Phase (°)", series, x_range=band, y_range=(own - 180, own + 180), y_step=90
    )


def _band(spectra: Spectra) -> tuple[float, float]:
    return 0, min(_MARGIN * spectra.highest_hz, float(spectra.hz[-1]))


def _map_drawing(tie: Tie) -> Drawing:
    shades = Shades(tie.lags_ms, tie.phases_deg, tie.phase_correlations)
    best = best_match(tie)
    series = [
        Series(*shades.contour(tie.chance_correlation), colour="text"),
        Series([best[0]], [best[1]], colour="text", look="rings"),
        Series([tie.shift_ms], [wrapped_deg(tie.phase_deg)], colour="text", look="dots"),
    ]
    figures = [f"○ {best[2]:.2f}", f"chance {tie.chance_correlation:.2f}"]
    if tie.rival and tie.rival[2] < best[2] - 1e-9:
        series.append(Series([tie.rival[0]], [wrapped_deg(tie.rival[1])], colour="error", look="crosses"))
        figures.insert(1, f"× {tie.rival[2]:.2f}")
    return Drawing(
        f"Shift (ms); {', '.join(figures)}",
        # A sampled wavelet's rotation is counted from its own phase.
        "Phase (°)" if abs(wrapped_deg(tie.wavelet.phase_at(0) - tie.phase_deg)) < 1 else "Rotation (°)",
        series,
        shades=shades,
        x_range=(shades.area.left(), shades.area.right()),
        y_range=(-205, 205),
        y_step=180,
    )
