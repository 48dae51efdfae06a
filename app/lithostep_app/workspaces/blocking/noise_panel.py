"""What counts as noise."""

from functools import partial

from PySide6.QtWidgets import QCheckBox

from lithostep import LayerModel, LithostepError
from lithostep_app.widgets.fields import NumberField, Slider
from lithostep_app.widgets.form import Form
from lithostep_app.widgets.text import titled
from lithostep_app.workspaces.blocking.editor import Editor


class NoisePanel(Form):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self.length, self.share = NumberField("off"), NumberField()
        self.spikes, self.washout = NumberField("off"), NumberField("off")
        self.share_slider = Slider(editor.session, 0, 0.95, partial(self._set, "correlated_share"))
        self._fields = {
            "correlation_length": self.length,
            "correlated_share": self.share,
            "spike_width": self.spikes,
            "washout": self.washout,
        }
        for name, field in self._fields.items():
            field.committed.connect(partial(self._set, name))

        self.heading("Correlated noise")
        self.remark(
            "Slow wander counts for less, so sharp contacts and thin beds come first: boundaries are fitted "
            "to whitened logs, and levels to the measured ones. Off, one cost decides both, as in the paper."
        )
        self._length_row = self.row(
            "Correlation length",
            self.length,
            tip="Changes spread over more than five of these are discounted. Raising it lets "
            "thicker beds count in full.",
            field="correlation",
        )
        tip = "How much of a slow change is noise. Raising it favours thin, sharp beds."
        self.row("Correlated share", self.share, tip=tip, field="correlated share")
        self.row("", self.share_slider, tip=tip)
        self.heading("Spikes")
        self._spike_row = self.row(
            "Spike width",
            self.spikes,
            tip="Excursions of over 2σ up to this wide make no layer. Raising it removes thicker ones.",
            field="spikes",
        )
        self.heading("Bad hole")
        self.skip_flagged = QCheckBox("Leave out flagged values")
        self.skip_flagged.clicked.connect(self._skip)
        self.row(
            "",
            self.skip_flagged,
            tip="Values flagged as spoiled, as by casing or a washout, move no boundary and name no rock. "
            "The flags are listed under Well, Flags on spoiled logs.",
        )
        self.row(
            "σ growth (per inch)",
            self.washout,
            tip="1 doubles σ where the caliper is an inch over gauge, for all but gamma, deep "
            "resistivity and SP. Raising it trusts washouts less.",
            field="washout",
        )
        self.remark("To distrust any interval, choose “Mark noisy” above the tracks and drag over it.")

    def refresh(self, model: LayerModel | None, error: LithostepError | None) -> None:
        noise = self._editor.settings.noise
        unit = self._editor.well.depth_unit
        for name, field in self._fields.items():
            field.show_value(getattr(noise, name) or (None if field.placeholderText() else 0))
        self.share_slider.show_value(noise.correlated_share)
        self.skip_flagged.setChecked(self._editor.settings.skip_flagged)
        self._length_row.label.setText(titled("Correlation length", unit))
        self._spike_row.label.setText(titled("Spike width", unit))
        self.flag(error)

    def _skip(self, skip: bool) -> None:
        self._editor.change(f"{'Leave out' if skip else 'Fit'} flagged values", skip_flagged=skip)

    def _set(self, name: str, value: float | None) -> None:
        self._editor.change_noise(f"Change {name.replace('_', ' ')}", **{name: value or 0.0})
