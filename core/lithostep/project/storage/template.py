"""Templates: one well's tracks, settings and formulas, to be applied to others by curve family."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import sqrt
from pathlib import Path

import numpy as np

from lithostep.arrays import significant
from lithostep.blocking import Agreement, BlockingSettings, LogSettings, Range, StateRule, default_log
from lithostep.calculator.formula import CALCULATED
from lithostep.errors import InputError
from lithostep.formats.files.held import open_to_read
from lithostep.formats.files.output import PathLike, write_text
from lithostep.minerals import MineralSettings
from lithostep.named_choices import CheckedChoices
from lithostep.petrophysics import PetroSettings
from lithostep.project.blocking import BLOCKING, blocking_settings
from lithostep.project.display.layout import TrackLayout
from lithostep.project.document import Entry
from lithostep.project.formula_carrying import PortableFormulas, portable_formulas
from lithostep.project.formulas import formulas_of
from lithostep.project.minerals import MINERALS
from lithostep.project.parts import PARTS
from lithostep.project.petrophysics import PETROPHYSICS, petro_settings
from lithostep.project.storage.codec import decode, encode
from lithostep.project.storage.rock_model import with_model_held_once
from lithostep.project.storage.template_layouts import carried_layout, named_curves
from lithostep.project.storage.template_petrophysics import (
    carried_minerals,
    carried_petrophysics,
    named_by,
    with_formulas,
)
from lithostep.project.storage.versions import TEMPLATE_FORMAT, refusing
from lithostep.project.template_curves import Match, TemplateCurve, match_curves
from lithostep.well import FAMILIES, Well, convert
from lithostep.well.model import DepthUnit

TEMPLATE_SUFFIX = ".lithostep-template"
"""The ending of a template file's name."""
_LAYOUT_PARTS = tuple(part for part in PARTS if part.kind is TrackLayout)
_SAME_STEP = 0.05
_OFF_GRID_SHARE = 0.05
_OPENING_BYTES = 64


@dataclass(frozen=True)
class Template(CheckedChoices):
    """One well's tracks, fit settings, rock table, petrophysics and formulas, to be applied to others.

    Make one with `Template.of(entry)`. Curves are found by name, or else by family.
    It holds no logs, and nothing that belongs to one well's depths.

    Parameters
    ----------
    blocking : BlockingSettings
        The fit settings and the rock table with its net rocks, in the first well's names and units.
    curves : tuple of TemplateCurve, optional
        What is remembered of each curve that the settings and tracks name.
    layouts : tuple of (str, TrackLayout), optional
        Tracks, by the key of their part. A workspace that has none here shows its default tracks.
    depth_unit : {"m", "ft"}, optional
        The unit of the lengths in `blocking`.
    step_m : float, optional
        The first well's sampling step in metres, for which λ and σ were chosen.
    petrophysics : PetroSettings, optional
        The stated parameters, by zone name. None leaves a well's own as they are.
    minerals : MineralSettings, optional
        Likewise.
    formulas : PortableFormulas, optional
        The calculated curves. They are added to a well's own.

    Examples
    --------
    >>> from dataclasses import replace
    >>> from lithostep.demo import demo_project
    >>> from lithostep.project import BLOCKING, blocking_settings, load_template, save_template
    >>> first, second, _ = demo_project().entries
    >>> first = first.with_part(BLOCKING, replace(blocking_settings(first), layers=30))
    >>> save_template("field.lithostep-template", Template.of(first))
    >>> load_template("field.lithostep-template").settings_for(second.well).layers
    30
    """

    blocking: BlockingSettings
    curves: tuple[TemplateCurve, ...] = ()
    layouts: tuple[tuple[str, TrackLayout], ...] = ()
    depth_unit: DepthUnit = "m"
    step_m: float = 0.1524
    petrophysics: PetroSettings | None = None
    minerals: MineralSettings | None = None
    formulas: PortableFormulas | None = None

    @classmethod
    def of(cls, entry: Entry) -> "Template":
        """Make a template from a project's well.

        Parameters
        ----------
        entry : Entry
            The well with its settings and tracks.

        Returns
        -------
        Template
            Without the well's interval, picks and noisy intervals.
        """
        well = entry.well
        settings = blocking_settings(entry).portable()
        layouts = tuple((part.key, held) for part in _LAYOUT_PARTS if (held := entry.get(part)))
        names = [log.curve for log in (*settings.used, *settings.logs)]
        names += [name for _, layout in layouts for name in named_curves(layout)]
        names += [
            held.log for rock in settings.rocks.rows for held in rock.ranges if held.log not in FAMILIES
        ]
        petrophysics, minerals = entry.get(PETROPHYSICS), entry.get(MINERALS)
        formulas = portable_formulas(entry) if formulas_of(entry) else None
        names += [*named_by(petrophysics, minerals, well), *(formulas.curves if formulas else ())]
        curves = tuple(
            TemplateCurve.of(name, well[name], _has_default_levels(well, settings, name))
            for name in dict.fromkeys(names)
            if name in well
        )
        return cls(
            blocking=settings,
            curves=curves,
            layouts=layouts,
            depth_unit=well.depth_unit,
            step_m=well.step * well.metres_per_unit,
            petrophysics=petrophysics and replace(petrophysics, top=None, base=None),
            minerals=minerals,
            formulas=formulas,
        )

    def settings_for(self, well: Well) -> BlockingSettings:
        """The fit settings for a well's own curves, units and sampling.

        Parameters
        ----------
        well : Well
            The well to be blocked.

        Returns
        -------
        BlockingSettings
            Logs that the well lacks are left out with their rules; `notes_for` says which.

        Raises
        ------
        InputError
            If the well has none of the logs that the template fits.
        """
        matches = match_curves(self.curves, well)
        settings = self.blocking.portable(convert(1.0, self.depth_unit, well.depth_unit))
        logs = tuple(_log(log, matches[log.curve], well) for log in settings.logs if log.curve in matches)
        if not any(log.used for log in logs):
            wanted = ", ".join(log.curve for log in settings.used) or "there are none"
            raise InputError(f"{well.name} has none of the logs that the template fits ({wanted}).")
        rocks = tuple(
            replace(rock, ranges=tuple(_range(held, matches) for held in rock.ranges))
            for rock in settings.rocks.rows
        )
        settings = replace(
            settings,
            logs=logs,
            rocks=replace(settings.rocks, rows=rocks),
            agreements=tuple(
                filter(None, (_agreement(each, settings, matches) for each in settings.agreements))
            ),
            states=tuple(filter(None, (_state(rule, matches) for rule in settings.states))),
        )
        return self._resampled(settings, well)

    def apply(self, entry: Entry) -> Entry:
        """Set up a project's well by the template.

        Parameters
        ----------
        entry : Entry
            The well with its parts.

        Returns
        -------
        Entry
            A copy with the template's settings and tracks. Its own interval, picks and noisy intervals stay.

        Raises
        ------
        InputError
            If the well has none of the logs that the template fits.
        """
        entry, _ = self._with_formulas(entry)
        settings = self.settings_for(entry.well)
        if own := entry.get(BLOCKING):
            noise = replace(settings.noise, intervals=own.noise.intervals)
            settings = replace(settings, top=own.top, base=own.base, picks=own.picks, noise=noise)
        entry = entry.with_part(BLOCKING, settings)
        matches = match_curves(self.curves, entry.well)
        if self.petrophysics:
            carried, held = carried_petrophysics(self.petrophysics, matches)[0], petro_settings(entry)
            entry = entry.with_part(PETROPHYSICS, replace(carried, top=held.top, base=held.base))
        if self.minerals:
            entry = entry.with_part(MINERALS, carried_minerals(self.minerals, matches))
        layouts = dict(self.layouts)
        for part in _LAYOUT_PARTS:
            entry = entry.with_part(
                part, carried_layout(layouts[part.key], matches) if part.key in layouts else None
            )
        return entry

    def notes_for(self, well: Well) -> list[str]:
        """What cannot be carried over to a well as it stands.

        Parameters
        ----------
        well : Well
            The well that the template is for.

        Returns
        -------
        list of str
            A sentence for each curve that is left out or ill matched, and one if the sampling differs.
            For formulas: each curve that stands in, and each warning, such as that of an empty result.
        """
        # A well that has been given the template before holds its formulas' curves.
        names = [formula.name for formula in self.formulas.formulas] if self.formulas else []
        logs = (c for c in well.curves if not (c.name in names and c.description.startswith(CALCULATED)))
        entry, notes = self._with_formulas(Entry(replace(well, curves=tuple(logs)) if names else well))
        well = entry.well
        matches = match_curves(self.curves, well)
        notes += carried_petrophysics(self.petrophysics, matches)[1] if self.petrophysics else []
        notes += [
            f"Nothing stands for {each.name}; it is left out."
            for each in self.curves
            if each.name not in matches
        ]
        for name, match in matches.items():
            if not match.converts:
                notes.append(
                    f"The unit of {match.curve.name} cannot be matched with that of the template's {name}; "
                    "its scale, σ and levels are its defaults."
                )
        notes += self._off_grid(well, matches)
        if self._step_ratio(well) != 1:
            notes.append(
                f"The well is sampled every {well.step * well.metres_per_unit:.3g} m and the template's "
                f"every {self.step_m:.3g} m; λ and the factor on σ are adjusted to give layers as thick."
            )
        return notes

    def _with_formulas(self, entry: Entry) -> tuple[Entry, list[str]]:
        """First of all, since the settings and tracks may name their curves."""
        if self.formulas is None:
            return entry, []
        logs = [curve for curve in self.curves if curve.name in self.formulas.curves]
        return with_formulas(entry, self.formulas, match_curves(logs, entry.well))

    def _off_grid(self, well: Well, matches: dict[str, Match]) -> Iterator[str]:
        for log in self.blocking.used:
            if (match := matches.get(log.curve)) and log.grid.kind in ("even", "logarithmic"):
                grid = _log(log, match, well).grid
                values = match.curve.present
                share = np.mean((values < grid.low) | (values > grid.high))
                if share > _OFF_GRID_SHARE:
                    yield f"{share:.0%} of {match.curve.name} lies outside the template's levels."

    def _step_ratio(self, well: Well) -> float:
        ratio = well.step * well.metres_per_unit / self.step_m
        return 1.0 if abs(ratio - 1) < _SAME_STEP else ratio

    def _resampled(self, settings: BlockingSettings, well: Well) -> BlockingSettings:
        """λ and σ count samples. Keep λ per metre, and the weight of a metre of log, as the defaults do."""
        ratio = self._step_ratio(well)
        if ratio == 1:
            return settings

        def persistence(old: float) -> float:
            return 1 - significant(1 - old**ratio) if 0 < old < 1 else old

        return replace(
            settings,
            persistence=persistence(settings.persistence),
            sigma_scale=significant(settings.sigma_scale / sqrt(ratio)),
            zones=tuple(
                replace(zone, persistence=zone.persistence and persistence(zone.persistence))
                for zone in settings.zones
            ),
        )


def save_template(path: PathLike, template: Template) -> None:
    """Write a template as JSON. If that fails, whatever stood at `path` is unchanged.

    Parameters
    ----------
    path : str or path
        The file, usually ending in ".lithostep-template". No ending is added.
    template : Template
        The template to keep.

    Raises
    ------
    OutputError
        If the file cannot be written.
    """
    write_text(path, TEMPLATE_FORMAT.dumps(encode(template, Template, "template")) + "\n")


def load_template(path: PathLike) -> Template:
    """Read a template, from the present format or any earlier one.

    Parameters
    ----------
    path : str or path
        The template file.

    Returns
    -------
    Template
        As it was saved.

    Raises
    ------
    InputError
        If the file is no template, is damaged, or was saved by a newer version.
    """
    with refusing(path), open_to_read(Path(path)) as file:
        start = file.read(_OPENING_BYTES)
        if b"{" not in start or start.startswith(b"PK"):
            raise InputError(f"{path} is not a Lithostep template.")
        template: Template = decode(TEMPLATE_FORMAT.loads(start + file.read(), path), Template, "template")
        if not template.step_m > 0:
            raise ValueError("its sampling step must be greater than 0")
        return replace(template, blocking=with_model_held_once(template.blocking))


def _has_default_levels(well: Well, settings: BlockingSettings, name: str) -> bool:
    log = settings.log(name)
    return bool(log and not settings.states and log.grid == default_log(well, name, log.logarithmic).grid)


def _log(log: LogSettings, match: Match, well: Well) -> LogSettings:
    default = default_log(well, match.curve.name, log.logarithmic)
    if not match.converts:
        return replace(default, used=log.used, weight=log.weight)
    low, high = sorted(match.value(end) for end in (log.grid.low, log.grid.high))
    typed = tuple(match.value(level) for level in log.grid.typed)
    needed = {"typed": typed, "quantile": ()}.get(log.grid.kind, (low, high))
    kept = not match.source.default_levels and np.isfinite(needed).all()
    return replace(
        log,
        curve=match.curve.name,
        sigma=log.sigma if log.logarithmic else match.spread(log.sigma),
        grid=replace(log.grid, low=low, high=high, typed=typed) if kept else default.grid,
    )


def _range(held: Range, matches: dict[str, Match]) -> Range:
    """Ranges by family carry over as they are; those by a curve's name follow it."""
    match = matches.get(held.log)
    if held.log in FAMILIES or match is None or not match.converts:
        return held
    return replace(held, log=match.curve.name, unit=held.unit or match.source.unit)


def _agreement(rule: Agreement, settings: BlockingSettings, matches: dict[str, Match]) -> Agreement | None:
    first, second = matches.get(rule.first), matches.get(rule.second)
    log = settings.log(rule.first)
    if not (first and second and log and first.converts and second.converts):
        return None
    tolerance = rule.tolerance if log.logarithmic else first.spread(rule.tolerance)
    return replace(rule, first=first.curve.name, second=second.curve.name, tolerance=tolerance)


def _state(rule: StateRule, matches: dict[str, Match]) -> StateRule | None:
    if not all(name in matches and matches[name].converts for name, _ in rule.levels):
        return None
    levels = tuple((matches[name].curve.name, matches[name].value(level)) for name, level in rule.levels)
    return replace(rule, levels=levels)
