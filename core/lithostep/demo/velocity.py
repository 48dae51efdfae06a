"""Synthetic checkshots of the demo's earth. They drift from the sonic, which reads altered shale too slow."""

import numpy as np

from lithostep.demo.earth import RIG_FLOOR, SITES, Earth, Site
from lithostep.project import Entry, Project
from lithostep.project.drift import CHECKSHOTS
from lithostep.velocity import Checkshots

_PICK_ERROR = 1.5e-4


def with_velocity(project: Project, earth: Earth) -> Project:
    for entry, site in zip(project.entries, SITES, strict=True):
        project = project.replacing(entry.with_part(CHECKSHOTS, _checkshots(entry, earth, site)))
    return project


def _checkshots(entry: Entry, earth: Earth, site: Site) -> Checkshots:
    random = np.random.default_rng([site.seed, 1987])
    md = np.concatenate([np.arange(200.0, 850, 150), np.arange(880.0, entry.well.depth[-1], 20)])
    time = earth.one_way_time(site.x, md - RIG_FLOOR) + random.normal(0, _PICK_ERROR, len(md))
    # One bad pick, as most surveys have.
    time[-12 - site.seed] += 1.4e-3
    return Checkshots(time.round(5), md)
