"""What projects, templates and rock models share: the stamp of their format, migrations, and refusals."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from lithostep.errors import InputError
from lithostep.formats.files.held import cause
from lithostep.formats.files.output import PathLike
from lithostep.project.storage.codec import Mismatch, Unknown
from lithostep.project.storage.migrations import Document, project_1_to_2, template_1_to_2
from lithostep.version import __version__


@dataclass(frozen=True)
class FileFormat:
    name: str
    migrations: tuple[Callable[[Document], Document], ...] = ()
    """The first turns the JSON of version 1 into that of version 2, and so on. Adding one raises the
    version; docs/projects.md says when that is needed."""
    indent: int | None = 1
    """None writes one line, for a format that is mostly numbers."""

    @property
    def version(self) -> int:
        return len(self.migrations) + 1

    def dumps(self, content: Document) -> str:
        stamp = {"format": f"lithostep {self.name}", "version": self.version, "written_by": __version__}
        return json.dumps(stamp | content, indent=self.indent, allow_nan=False)

    def loads(self, text: bytes, path: PathLike) -> Document:
        """The content without its stamp, brought up to the present version."""
        # The hook lets other threads run: the parser alone would hold the GIL from start to end.
        document = json.loads(text, object_hook=lambda record: record)
        if not isinstance(document, dict) or document.pop("format", None) != f"lithostep {self.name}":
            raise InputError(f"{path} is not a Lithostep {self.name}.")
        version = document.pop("version", None)
        writer = document.pop("written_by", "?")
        if type(version) is float and version.is_integer():
            version = int(version)
        if type(version) is not int or version < 1:
            given = "" if version is None else f": {version!r:.20} is not a number such as 1"
            raise Mismatch(f"it has no format version{given}")
        if version > self.version:
            raise InputError(
                f"{path} was saved by a newer Lithostep ({writer!s:.20}, format {version}). This one "
                f"({__version__}) reads formats up to {self.version}. Update Lithostep to open it."
            )
        for migrate in self.migrations[version - 1 :]:
            document = migrate(document)
        return document


# Both hold BlockingSettings and TrackLayout: a change to those needs a migration in each.
PROJECT_FORMAT = FileFormat("project", migrations=(project_1_to_2,))
TEMPLATE_FORMAT = FileFormat("template", migrations=(template_1_to_2,))


@contextmanager
def refusing(path: PathLike) -> Iterator[None]:
    """Turn whatever stops a file from being read into a message that names it."""
    try:
        yield
    except InputError:
        raise
    except Unknown as unknown:
        raise InputError(
            f"{path} holds {unknown}, which Lithostep {__version__} does not know. It was probably saved "
            "by a newer version; update Lithostep to open it."
        ) from unknown
    except (Mismatch, ValueError, OverflowError, RecursionError) as error:
        raise InputError(f"{path} is damaged: {str(error).rstrip('.')}.") from error
    except MemoryError as error:
        raise InputError(f"There is not enough memory to open {path}.") from error
    except OSError as error:
        raise InputError(f"Cannot read {path}: {cause(error)}.") from error
