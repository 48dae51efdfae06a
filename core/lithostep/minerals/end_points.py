"""The end points along a well: the table's, the well's own where no table can know, and the user's."""

from dataclasses import dataclass

import numpy as np

from lithostep.arrays import Bools, Floats, Ints
from lithostep.blocking.lithology.components import COMPONENTS, DENSITY, GAMMA, LOGS, NEUTRON, PLACE, SONIC
from lithostep.blocking.lithology.responses import FEWEST_SAMPLES, LIGHTEST_ROCK, porous_sand, separation
from lithostep.minerals.settings import MineralSettings

# Shale is read once in each window, and changes between them in so many steps.
_WINDOW_M, _MOST_WINDOWS, _STEPS_IN_WINDOW = 150.0, 16, 4
# The share of a window that must be the purest shale, or sand, to give a reading.
_LEAST_SHALE, _LEAST_SAND = 0.005, 0.025
_PUREST_PERCENTILE, _NEARLY_AS_SHALY = 70, 0.85
_SHALE_SEPARATION, _SHALE_GAPI = 0.07, 50.0
_MUD_NEUTRON, _MUD_GAPI = 0.35, 25.0
_SHALE_GAPI_ALONE, _HOT_GAPI = 60.0, 150.0
_MARL_SHARE = 0.7
_COMPACTED_SHALE_SONIC = 100.0
_CLEAN_SHARE, _MOST_PORES = 0.6, 0.4
_NOT_RADIOACTIVE = (
    "quartz",
    "calcite",
    "dolomite",
    "anhydrite",
    "gypsum",
    "halite",
    "siderite",
    "pyrite",
    "coal",
)


@dataclass(frozen=True, eq=False)
class EndPointTables:
    """The end points of all components in each step of a well.

    Attributes
    ----------
    values : ndarray, shape (steps, components, logs)
        In the order of `COMPONENTS` and `LOGS`.
    step_of : ndarray, shape (samples,)
        Each sample's step.
    from_well : ndarray, shape (components, logs)
        Which were taken from the well's logs.
    """

    values: Floats
    step_of: Ints
    from_well: Bools


def end_point_tables(depth_m: Floats, logs: Floats, settings: MineralSettings) -> EndPointTables:
    """The end points for a well with these `linear_logs`."""
    logged = depth_m[np.isfinite(logs).sum(axis=1) >= 2]
    top, base = (logged[0], logged[-1]) if len(logged) else (depth_m[0], depth_m[-1])
    windows = int(np.clip(round((base - top) / _WINDOW_M), 1, _MOST_WINDOWS))
    steps = windows * _STEPS_IN_WINDOW if windows > 1 else 1
    edges = np.linspace(top, base, steps + 1)
    step_of = np.searchsorted(edges[1:-1], depth_m).astype(np.int64)
    window_of = step_of // _STEPS_IN_WINDOW
    table = np.array([list(component.end_points.values()) for component in COMPONENTS.values()])
    values, from_well = np.tile(table, (steps, 1, 1)), np.zeros(table.shape, bool)

    def follow(component: str, column: int, readings: Floats, percentile: float, least: float) -> None:
        found = []
        for window in range(windows):
            inside = slice(*np.searchsorted(window_of, [window, window + 1]))
            taken = np.isfinite(readings[inside])
            if taken.sum() >= max(FEWEST_SAMPLES / 2, least * len(taken)):
                found.append(
                    (depth_m[inside][taken].mean(), np.percentile(readings[inside][taken], percentile))
                )
        if found:
            middles = (edges[1:] + edges[:-1]) / 2
            values[:, PLACE[component], column] = np.interp(middles, *np.transpose(found))
            from_well[PLACE[component], column] = True

    shale = _purest_shale(logs, window_of)
    for column in range(len(LOGS)):
        follow("shale", column, np.where(shale, logs[:, column], np.nan), 50, _LEAST_SHALE)
    of_grains = _gamma_of_grains(logs)
    present = of_grains[np.isfinite(of_grains)]
    clean = np.percentile(present, 3) if len(present) >= FEWEST_SAMPLES else np.inf
    # A well of nothing but shale has no clean reading.
    if clean < _CLEAN_SHARE * values[:, PLACE["shale"], GAMMA].max():
        places = [PLACE[name] for name in _NOT_RADIOACTIVE]
        values[:, places, GAMMA], from_well[places, GAMMA] = clean, True
    follow("quartz", GAMMA, np.where(porous_sand(logs), of_grains, np.nan), 25, _LEAST_SAND)
    for point in settings.end_points:
        place = PLACE[point.component], list(LOGS).index(point.family)
        values[:, *place], from_well[place] = point.value, False
    _slow_the_fluids(values, from_well, settings)
    return EndPointTables(values, step_of, from_well)


def _gamma_of_grains(logs: Floats) -> Floats:
    """What the gamma log would read without the pores, which give none."""
    grains = COMPONENTS["quartz"].end_points["density"]
    pores = np.nan_to_num((grains - logs[:, DENSITY]) / (grains - 1)).clip(0, _MOST_PORES)
    return logs[:, GAMMA] / (1 - pores)


def _purest_shale(logs: Floats, window_of: Ints) -> Bools:
    """The shaliest of the shale in each window, without hot shale, coal and washouts.

    A window whose best is well below that of its neighbours holds only marl or shaly sand, and gives none.
    """
    gamma, apart = logs[:, GAMMA], separation(logs)
    present = gamma[np.isfinite(gamma)]
    middle, high = np.percentile(present, [50, 70]) if len(present) else (0.0, 0.0)
    # Dolomite parts neutron and density too, but is neither radioactive nor as wet as a young mud.
    muddy = (logs[:, NEUTRON] >= _MUD_NEUTRON) & ~(gamma < _MUD_GAPI)
    by_both = (apart >= _SHALE_SEPARATION) & ((gamma >= _SHALE_GAPI) | muddy)
    by_gamma = (gamma >= max(high, _SHALE_GAPI_ALONE)) & (np.isfinite(logs).sum(axis=1) >= 2)
    shale = np.where(np.isfinite(apart), by_both, by_gamma)
    shale &= ~(gamma > max(_HOT_GAPI, 2 * middle)) & ~(logs[:, DENSITY] < LIGHTEST_ROCK)
    if (firm := shale & ~muddy & np.isfinite(gamma + apart)).any():
        # Marl parts them as well, but is far less radioactive than the well's other compacted shales.
        shale &= ~firm | (gamma >= _MARL_SHARE * np.percentile(gamma[firm], 90))
    typical = COMPONENTS["shale"].end_points["gamma"]
    shaliness = np.nan_to_num(gamma / typical) + np.nan_to_num(apart / (2 * _SHALE_SEPARATION))
    purest = np.zeros_like(shale)
    for window in range(window_of[-1] + 1):
        inside = slice(*np.searchsorted(window_of, [window, window + 1]))
        around = slice(*np.searchsorted(window_of, [window - 1, window + 2]))
        if shale[inside].any():
            own, near = (
                np.percentile(shaliness[rows][shale[rows]], _PUREST_PERCENTILE) for rows in (inside, around)
            )
            purest[inside] = shale[inside] & (shaliness[inside] >= own) & (own >= _NEARLY_AS_SHALY * near)
    return purest


def _slow_the_fluids(values: Floats, from_well: Bools, settings: MineralSettings) -> None:
    """Pores slow an uncompacted rock more than the time average says, by the shale's slowness over
    100 µs/ft (Tixier, Alger and Doh 1959)."""
    factor = np.maximum(values[:, PLACE["shale"], SONIC] / _COMPACTED_SHALE_SONIC, 1)
    if not from_well[PLACE["shale"], SONIC] or factor.max() == 1:
        return
    matrix = COMPONENTS["quartz"].end_points["sonic"]
    given = {point.component for point in settings.end_points if point.family == "sonic"}
    for name, component in COMPONENTS.items():
        if component.kind == "fluid" and name not in given:
            values[:, PLACE[name], SONIC] = matrix + factor * (component.end_points["sonic"] - matrix)
            from_well[PLACE[name], SONIC] = True
