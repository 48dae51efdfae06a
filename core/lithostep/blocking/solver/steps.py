"""The fit on bare arrays."""

from collections.abc import Sequence
from dataclasses import replace
from typing import get_args

import numpy as np
from numpy.typing import ArrayLike

from lithostep.arrays import Floats
from lithostep.blocking.solver.prior import BoxPrior, box_prior, whole_grid
from lithostep.blocking.solver.problem import Problem, Solver, StepFit, measured_runs
from lithostep.control import Control
from lithostep.errors import SettingError
from lithostep.named_choices import chosen

# Beyond these 1/σ² overflows or vanishes in the sums.
_LEAST_SIGMA, _GREATEST_SIGMA = 1e-100, 1e100


def fit_steps(
    data: ArrayLike,
    levels: Sequence[ArrayLike],
    sigma: ArrayLike,
    persistence: ArrayLike,
    alpha: ArrayLike | None = None,
    *,
    solver: Solver = "auto",
    control: Control | None = None,
) -> StepFit:
    """Fit step curves with common boundaries to L logs (Vermes 1984).

    The result is the exact minimum, over all sequences of states j, of::

        C = ½ Σ_i Σ_l ((u[i,l] − x[j_i,l]) / σ_l)² − ln α[j_0] − Σ_i ln P[j_{i−1}→j_i]
        P[k→j] = λ_i·[k = j] + (1 − λ_i)·α[j]

    Parameters
    ----------
    data : array_like
        u, of shape (N, L), or (N,) for one log, with NaN for missing values. After a row that is all missing
        the chain starts anew.
    levels : sequence of array_like
        x: for each log the m values that its steps may take, in its unit.
    sigma : array_like
        The noise σ in each log's unit: one for all, one for each log, or one for each value, shape (N, L).
    persistence : float or array_like
        λ, from 0 to below 1. Higher gives thicker layers. One for all samples, or one for each, shape (N,):
        λ[i] is the chance that the state is kept from sample i − 1 to i.
    alpha : array_like, optional
        The states' weights α, of shape (m_1, ..., m_L). They need not sum to 1; 0 forbids a state, and None
        is uniform.
    solver : {"auto", "states", "partition"}, optional
        Viterbi over listed states (up to 1,048,576), optimal partitioning (Killick et al. 2012; here for
        uniform α only), or the faster of the two. Both are exact.
    control : Control, optional
        To cancel the fit from another thread.

    Returns
    -------
    StepFit
        The step curves, each layer's first sample, and the cost C.

    Raises
    ------
    SettingError
        If the shapes do not match, a value is impossible, or there are too many states.

    Examples
    --------
    >>> fit = fit_steps([[0.1], [0.0], [0.9], [1.1]], [[0, 1]], [0.2], 0.9)
    >>> fit.tops.tolist(), fit.values[:, 0].tolist()
    ([0, 2], [0.0, 0.0, 1.0, 1.0])
    """
    from lithostep.blocking.solver.solve import solve

    solver = chosen("solver", solver, get_args(Solver))
    samples = _numbers(data, "data")
    if samples.ndim == 1:
        samples = samples[:, None]
    if samples.ndim != 2 or not samples.size:
        raise SettingError("data", f"The data must have shape (samples, logs), not {samples.shape}.")
    grids = [
        check_levels(_numbers(grid, "levels"), f"log {i + 1}", "levels") for i, grid in enumerate(levels)
    ]
    if len(grids) != samples.shape[1]:
        raise SettingError("levels", f"There are {len(grids)} level grids for {samples.shape[1]} logs.")
    noise = _numbers(sigma, "sigma")
    if noise.shape not in ((), samples.shape[1:], samples.shape):
        raise SettingError("sigma", f"There are {noise.size} values of σ for {samples.shape[1]} logs.")
    check_sigma(noise, "sigma")
    kept = _numbers(persistence, "persistence")
    if kept.size != 1 and kept.shape != samples.shape[:1]:
        raise SettingError(
            "persistence",
            f"Give one λ, or one for each of the {len(samples)} samples, not shape {kept.shape}.",
        )
    check_persistence(kept.min())
    check_persistence(kept.max())

    present = np.isfinite(samples)
    # Repeating rows is several times as fast as broadcasting them.
    rows = np.broadcast_to(noise**-2.0, samples.shape if noise.ndim == 2 else (1, samples.shape[1]))
    weights = np.tile(rows.ravel(), len(samples) // len(rows)).reshape(samples.shape)
    starts, stops = np.array([0]), np.array([len(samples)])
    if not present.all():
        samples = np.where(present, samples, 0.0)
        weights[~present] = 0.0
        starts, stops = measured_runs(weights)
    if not len(starts):
        raise SettingError("data", "Every value is missing: there is nothing to fit.")
    orders = [np.argsort(grid, kind="stable") for grid in grids]
    problem = Problem(
        data=np.ascontiguousarray(samples),
        weights=weights,
        levels=tuple(grid[order] for grid, order in zip(grids, orders, strict=True)),
        starts=starts,
        stops=stops,
        persistence=np.full(len(samples), kept.ravel()),
        continues=np.zeros(len(starts), np.bool_),
    )
    fit = solve(problem, _prior(alpha, orders), solver, control)
    as_given = [np.append(order, -1)[index] for order, index in zip(orders, fit.states.T, strict=True)]
    return replace(fit, states=np.column_stack(as_given))


def check_persistence(persistence: float, field: str = "persistence") -> None:
    if not 0 <= persistence < 1:
        raise SettingError(field, f"Persistence λ must be at least 0 and less than 1, not {persistence:g}.")


def check_sigma(sigma: Floats | float, field: str, subject: str = "Noise σ") -> None:
    if not np.all((sigma > 0) & np.isfinite(sigma)):
        raise SettingError(field, f"{subject} must be a number greater than 0.")
    if not np.all((sigma > _LEAST_SIGMA) & (sigma < _GREATEST_SIGMA)):
        raise SettingError(field, f"{subject} must lie between 1e-100 and 1e100.")


def check_levels(grid: Floats, log: str, field: str) -> Floats:
    if grid.ndim != 1 or not len(grid):
        raise SettingError(field, f"The level grid of {log} is empty: give it at least one level.")
    if not np.isfinite(grid).all():
        raise SettingError(field, f"Every level of {log} must be a finite number.")
    return grid


def _numbers(values: ArrayLike, field: str) -> Floats:
    try:
        if isinstance(values, np.ma.MaskedArray):
            return np.ma.filled(values.astype(float), np.nan)  # type: ignore[no-untyped-call, unused-ignore]
        return np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise SettingError(field, f"'{field}' must be an array of numbers: {error}") from error


def _prior(alpha: ArrayLike | None, orders: Sequence[np.ndarray]) -> BoxPrior | Floats:
    shape = tuple(len(order) for order in orders)
    if alpha is not None:
        weights = _numbers(alpha, "alpha")
        if weights.shape != shape:
            raise SettingError("alpha", f"α must have the shape of the grids, {shape}, not {weights.shape}.")
        if not (np.isfinite(weights) & (weights >= 0)).all():
            raise SettingError("alpha", "The weights α must be finite and not negative.")
        if not weights.any():
            raise SettingError("alpha", "Every state is forbidden: at least one weight α must be above 0.")
        if weights.min() < weights.max():
            relative = weights[np.ix_(*orders)] / weights.max()
            return relative / relative.sum()
    return box_prior(shape, [whole_grid(shape)])
