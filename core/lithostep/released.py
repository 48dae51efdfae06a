"""Where the names of release 0.1 are now, so that programs and pickles that know its modules keep working.

New code imports from the packages. Nothing here is loaded until an old name is asked for.
"""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_PREFIX = "lithostep."
# A module of that release -> the modules that hold its names today.
_MOVED = {
    "blocking.averaging": "blocking.fitting.averaging",
    "blocking.choices": "blocking.overrides",
    "blocking.confidence": "blocking.analysis.confidence",
    "blocking.confidence_kernel": "blocking.solver.confidence_kernel",
    "blocking.constraints": "blocking.fitting.constraints",
    "blocking.description": "blocking.analysis.description",
    "blocking.layer_kernels": "blocking.solver.layer_kernels well.median_kernel",
    "blocking.learning": (
        "blocking.lithology.learning blocking.lithology.labels "
        "blocking.analysis.clusters blocking.analysis.rock_agreement"
    ),
    "blocking.noise": "blocking.fitting.noise",
    "blocking.partition_kernel": "blocking.solver.partition_kernel",
    "blocking.prior": "blocking.solver.prior",
    "blocking.problem": "blocking.solver.problem",
    "blocking.refit": "blocking.fitting.refit",
    "blocking.resolution": "blocking.solver.resolution",
    "blocking.rock_chances": "blocking.analysis.rock_chances",
    "blocking.rocks": "blocking.lithology.rocks blocking.lithology.ranges blocking.lithology.presets",
    "blocking.setup": "blocking.fitting.setup",
    "blocking.solve": "blocking.solver.solve",
    "blocking.states": "blocking.fitting.states",
    "blocking.statistics": "blocking.analysis.statistics",
    "blocking.steps": "blocking.solver.steps",
    "blocking.trend": "blocking.analysis.trend",
    "blocking.viterbi_kernel": "blocking.solver.viterbi_kernel",
    "formats.assembly": "formats.logs.assembly phrases",
    "formats.channels": "formats.logs.channels",
    "formats.checkshots": "formats.inputs.checkshots",
    "formats.datums": "well.datums",
    "formats.detect": "formats.files.detect",
    "formats.dip_tables": "formats.inputs.dip_tables",
    "formats.dipmeter": "formats.inputs.dipmeter",
    "formats.dips": "formats.results.dips",
    "formats.dlis": "formats.logs.dlis",
    "formats.frames": "formats.logs.frames",
    "formats.heterogeneity": "formats.results.heterogeneity",
    "formats.impedance": "formats.results.seismic",
    "formats.isolation": "formats.files.isolation",
    "formats.layers": "formats.results.blocking",
    "formats.lis": "formats.logs.lis",
    "formats.logs": "formats.wells",
    "formats.output": "formats.files.output",
    "formats.picks": "formats.inputs.picks",
    "formats.rocks": "formats.inputs.rocks",
    "formats.sections": "formats.results.section",
    "formats.tables.choices": "formats.choices",
    "formats.text": "formats.files.text",
    "formats.velocity": "formats.results.velocity",
    "formats.vsp": "formats.inputs.vsp",
    "formats.well_tables": "formats.results.well",
    "project.codec": "project.storage.codec",
    "project.file": "project.storage.file",
    "project.file_versions": "project.storage.versions",
    "project.layout": "project.display.layout project.display.styles",
    "project.template": "project.storage.template",
    "project.view": "project.display.view",
    "seismic.boundary_search": "seismic.inversion.boundary_search",
    "seismic.inversion": "seismic.inversion.layers",
    "seismic.recursive": "seismic.inversion.recursive",
    "seismic.section": "seismic.section.model",
    "seismic.section_synthetic": "seismic.section.synthetic",
    "seismic.section_wells": "seismic.section.wells",
    "seismic.trace_fit": "seismic.inversion.trace_fit",
    "seismic.traces": "traces",
}
# (module, name) of that release -> its name today. Each of these words now has one meaning.
_RENAMED = {
    ("blocking.choices", "Choices"): "FitOverrides",
    ("dipmeter.clustering", "Zone"): "DipZone",
    ("dipmeter.planes", "Levels"): "PlanesByLevel",
    ("formats.tables.sources", "Source"): "TableSource",
    ("project.dip_picks", "Source"): "DipOrigin",
}


def keep_released_names(module: str) -> None:
    """Let the module called `module`, which is being imported, still give the names that have left it."""
    old = module.removeprefix(_PREFIX)

    def find(name: str) -> Any:
        current = _RENAMED.get((old, name), name)
        for home in _MOVED.get(old, old).split():
            if not name.startswith("__") and current in (held := vars(import_module(_PREFIX + home))):
                return held[current]
        raise AttributeError(f"module {module!r} has no attribute {name!r}")

    vars(sys.modules[module])["__getattr__"] = find


class _MovedModules(MetaPathFinder, Loader):
    def find_spec(self, fullname: str, path: object = None, target: object = None) -> ModuleSpec | None:
        moved = fullname.startswith(_PREFIX) and fullname.removeprefix(_PREFIX) in _MOVED
        return ModuleSpec(fullname, self) if moved else None

    def exec_module(self, module: ModuleType) -> None:
        keep_released_names(module.__name__)


def keep_released_modules() -> None:
    """Answer for the modules that have moved. It is asked last, so a module that exists always wins."""
    sys.meta_path.append(_MovedModules())
