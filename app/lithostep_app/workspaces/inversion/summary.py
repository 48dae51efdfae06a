"""The facts of an inversion, for prints."""

from lithostep.project.inversion_setup import inversion_setup
from lithostep_app.views.well_seismic.facts import logs_text, wavelet_text
from lithostep_app.widgets.text import number_text
from lithostep_app.workspaces.inversion.scene import Shown


def facts_of(shown: Shown) -> dict[str, str]:
    setup, layers = inversion_setup(shown.entry), shown.layers
    times = shown.result.times
    if layers:
        origin = "the log" if setup.start == "log" else "the smooth result"
        start = f"{len(layers.start.top_ms)} layers, " + (
            "edited" if setup.edited else f"blocked from {origin}"
        )
    else:
        start = f"from the log smoothed by {setup.smoothing_ms:g} ms"
    facts = {
        "Seismic": f"{shown.tie.seismic}.",
        "Logs": f"{logs_text(shown.entry)}.",
        "Tie": f"{wavelet_text(shown.entry, shown.tie)}; correlation {shown.tie.correlation:.2f}.",
        "Method": f"{shown.method.capitalize()}; {start}. Impedances and errors are in (m/s)(g/cm³).",
        "Window": f"{times[0]:g}–{times[-1]:g} ms; scale {number_text(shown.result.scale, 4)}.",
        "Time-depth": f"{shown.relation}.",
        "Fit": shown.fit_text,
    }
    if not layers:
        return facts
    errors = ", ".join(f"{name} {value:.0f}" for name, value in shown.errors.items())
    facts["RMS from log"] = f"{errors}; from the unsmoothed log, where “start” is the layers' own."
    if layers.frequency_sd.any():
        pairs = zip(layers.wavelet.frequencies, layers.frequency_sd, strict=True)
        facts["Wavelet"] = ", ".join(f"{hz:.1f} ± {sd:.1f}" for hz, sd in pairs) + " Hz."
    if layers.q_sd:
        facts["Q"] = f"{layers.q:.0f} ± {layers.q_sd:.0f}."
    return facts
