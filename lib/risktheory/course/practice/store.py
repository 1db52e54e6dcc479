"""A student's progress in a workspace: one small file an exercise, so kernels never collide."""

import json
from pathlib import Path
from typing import Any, Self

from risktheory.course.errors import CourseError
from risktheory.course.files import names_beside, write_atomically

FORMAT = 1
STATE_FOLDER = ".risktheory"

Record = dict[str, Any]
_SCALARS = {"format": int, "seed": int, "attempts": int, "solved": bool, "revealed": bool}
_LISTS = {"answers": str, "hints": int}


class ProgressStore:
    def __init__(self, workspace: Path) -> None:
        self._folder = workspace / STATE_FOLDER / "progress"

    @classmethod
    def nearest(cls) -> Self:
        """The store of the workspace around the current folder, or else of that folder."""
        here = Path.cwd()
        around = (folder for folder in (here, *here.parents) if (folder / STATE_FOLDER).is_dir())
        return cls(next(around, here))

    def load(self, name: str) -> Record | None:
        """The record of an exercise. A damaged file is set aside and reported, never deleted."""
        path = self._folder / f"{name}.json"
        try:
            record = json.loads(path.read_bytes())
        except FileNotFoundError:
            return None
        except (ValueError, RecursionError):
            record = None
        version = record.get("format") if isinstance(record, dict) else None
        if isinstance(version, int) and version > FORMAT:
            raise CourseError(
                f"{path} was saved by a newer version of the course. Upgrade to go on with it."
            )
        if _is_record(record):
            return dict(record)
        spare = next(spare for spare in names_beside(path, "damaged") if not spare.exists())
        path.rename(spare)
        raise CourseError(f"Its file was damaged, and is kept as {spare}. A new record starts now.")

    def save(self, name: str, record: Record) -> None:
        if not _is_record(record):
            raise ValueError(f"Not a record of progress: {record!r}")
        # The exercise may be open in a second tab, which must not undo what the first achieved.
        old = self.load(name) or record
        merged = record | {
            "solved": record["solved"] or old["solved"],
            "attempts": max(record["attempts"], old["attempts"]),
        }
        write_atomically(self._folder / f"{name}.json", json.dumps(merged) + "\n")


def _is_record(record: Any) -> bool:
    return (
        isinstance(record, dict)
        and all(isinstance(record.get(field), kind) for field, kind in _SCALARS.items())
        and all(
            isinstance(record.get(field), list)
            and all(isinstance(item, kind) for item in record[field])
            for field, kind in _LISTS.items()
        )
    )
