"""A learned rock model as a file of its own, and kept once in a project however many wells use it."""

from dataclasses import replace
from pathlib import Path
from typing import Any
from weakref import WeakValueDictionary

from lithostep.blocking import BlockingSettings, RockModel, RockTable
from lithostep.errors import InputError, OutputError
from lithostep.formats.files.output import PathLike, write_text
from lithostep.formats.files.text import decode as decode_text
from lithostep.formats.files.text import read_bytes
from lithostep.project.storage.codec import Mismatch, decode, encode
from lithostep.project.storage.versions import FileFormat, refusing

MODEL_FORMAT = FileFormat("rock model", indent=None)
_OPENING_BYTES = 1024
_in_memory: WeakValueDictionary[int, RockModel] = WeakValueDictionary()


def save_rock_model(path: PathLike, model: RockModel) -> None:
    """Write a learned model as JSON. If that fails, whatever stood at `path` is unchanged.

    Parameters
    ----------
    path : str or path
        The file, usually ending in ".json". No ending is added.
    model : RockModel
        From `lithostep.blocking.learn_model`.

    Raises
    ------
    OutputError
        If the file cannot be written, or the model is malformed.
    """
    try:
        model.check()
        text = MODEL_FORMAT.dumps(encode(model, RockModel, "model"))
    except (Mismatch, InputError) as error:
        raise OutputError(f"Cannot write {path}: {str(error).rstrip('.')}.") from error
    write_text(path, text + "\n")


def load_rock_model(path: PathLike) -> RockModel:
    """Read a learned model. The file holds numbers and names; nothing in it is run.

    Parameters
    ----------
    path : str or path
        What `save_rock_model` or `lithostep rocks learn` wrote.

    Returns
    -------
    RockModel
        Ready for `BlockingSettings.with_learned`.

    Raises
    ------
    InputError
        If the file is no rock model, is damaged, or was saved by a newer version. The message says which.
    """
    with refusing(path):
        if not starts_as_json(path):
            what = "not a Lithostep rock model" if Path(path).stat().st_size else "empty"
            if f'"lithostep {MODEL_FORMAT.name}"' in _opening(path):
                what = "damaged: there is text before the model's opening brace"
            raise InputError(f"{path} is {what}.")
        model: RockModel = decode(MODEL_FORMAT.loads(Path(path).read_bytes(), path), RockModel, "model")
        try:
            model.check()
        except InputError as error:
            raise Mismatch(str(error)) from error
    return held_once(model)


def starts_as_json(path: PathLike) -> bool:
    return _opening(path).startswith("{")


def is_rock_model(path: PathLike) -> bool:
    """Whether a file is meant to be a rock model. It may yet be damaged."""
    # A tool that sorts the keys moves the stamp away from the start.
    return starts_as_json(path) and f'"lithostep {MODEL_FORMAT.name}"' in _opening(path, 1 << 22)


def _opening(path: PathLike, size: int = _OPENING_BYTES) -> str:
    return decode_text(read_bytes(path, size)).lstrip()


def held_once(model: RockModel) -> RockModel:
    """An equal model that is in memory already, or else this one."""
    held = _in_memory.setdefault(hash(model), model)
    return held if held is model or held == model else model


def with_model_held_once(settings: BlockingSettings) -> BlockingSettings:
    return replace(settings, learned=held_once(settings.learned)) if settings.learned else settings


class ModelShelf:
    """The distinct models of a project.

    A well's settings store the place of theirs on the shelf, and no rock table if they have the model's own.
    """

    def __init__(self, stored: list[Any] | None = None) -> None:
        self._models = [
            held_once(decode(each, RockModel, f"models[{place}]")) for place, each in enumerate(stored or ())
        ]
        self._places: dict[int, int] = {}

    def stored(self) -> list[Any]:
        return [encode(model, RockModel, "models") for model in self._models]

    def encode(self, settings: BlockingSettings, key: str) -> Any:
        if (model := settings.learned) is None:
            return encode(settings, BlockingSettings, key)
        if id(model) not in self._places:
            self._models += [model] * (model not in self._models)
            self._places[id(model)] = self._models.index(model)
        edited = settings.rocks != model.table
        bare = replace(settings, learned=None, rocks=settings.rocks if edited else RockTable())
        stored = encode(bare, BlockingSettings, key) | {"learned": self._places[id(model)]}
        if not edited:
            del stored["rocks"]
        return stored

    def decode(self, stored: Any, key: str) -> BlockingSettings:
        place = stored.get("learned") if isinstance(stored, dict) else None
        settings: BlockingSettings
        if type(place) is not int:
            settings = decode(stored, BlockingSettings, key)
            return with_model_held_once(settings)
        if not 0 <= place < len(self._models):
            raise Mismatch(f"{key}.learned names a rock model that is missing")
        settings = decode({**stored, "learned": None}, BlockingSettings, key)
        model = self._models[place]
        return replace(settings, learned=model, rocks=settings.rocks if "rocks" in stored else model.table)
