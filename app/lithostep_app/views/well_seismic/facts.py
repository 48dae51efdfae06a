"""What a tie was made from, in words, for the prints of ties and inversions."""

from lithostep.phrases import counted
from lithostep.project import Entry
from lithostep.project.drift import calibration
from lithostep.project.tie_logs import density_log
from lithostep.project.tie_setup import tie_setup
from lithostep.seismic import Tie


def logs_text(entry: Entry) -> str:
    """A well may have several sonics and densities, so those that were used are named."""
    setup, made, density = tie_setup(entry), calibration(entry), density_log(entry)
    said = f"Sonic {made.sonic.name}"
    if used := int(made.drift.used.sum()):
        said += f", calibrated to {counted(used, 'checkshot')} ({made.residual_rms_ms:.2f} ms RMS one-way)"
    assumed = "constant" if setup.density.lower() == "constant" else "by Gardner's rule"
    return f"{said}; density {density.name if density else assumed}" + "; blocked" * (setup.logs == "blocked")


def wavelet_text(entry: Entry, tie: Tie) -> str:
    setup = tie_setup(entry)
    kind = "given" if setup.project_wavelet else setup.match.wavelet
    name = {"extract": "Extracted at the well", "statistical": "Statistical", "given": "From a file"}.get(
        kind
    )
    if tie.wavelet.frequencies:
        name = tie.wavelet.describe().partition(",")[0]
    error = "" if tie.phase_error_deg is None or tie.verdict == "none" else f" ± {tie.phase_error_deg:.0f}°"
    name = f"The project's “{setup.project_wavelet}”" if setup.project_wavelet else name
    said = [f"{name}, phase {tie.wavelet.own_phase()[0]:z.0f}°{error}"]
    if setup.held_picks is not None and set(setup.held_picks) != set(setup.picks):
        said.append("held while picking")
    return "; ".join(said)
