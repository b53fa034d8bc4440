"""Finished results, in an SQLite file that survives a kill at any moment."""

import json
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path
from typing import Any, Self

from twin.errors import InputError, Location
from twin.files import PathLike

VERSION = 1
_APPLICATION_ID = int.from_bytes(b"twin")


class Journal(AbstractContextManager["Journal"]):
    """JSON results by key, in the SQLite file at `path`, which is created if it is missing.

    Without a path they last only as long as this object. One program at a time may open a file.
    """

    def __init__(self, path: PathLike | None = None) -> None:
        self.path = None if path is None else Path(path)
        self._remove_when_done = False
        with self._as_input_error():
            if self.path:
                self.path.parent.mkdir(parents=True, exist_ok=True)
            # An empty name gives a temporary file, so memory stays flat here too.
            self._db = sqlite3.connect(self.path.absolute() if self.path else "", timeout=0)
            try:
                self._open_schema()
            except BaseException:
                self._db.close()
                raise

    @classmethod
    def automatic(cls, name: str) -> Self:
        """A journal called `name` in the user's cache, deleted when its `with` block succeeds."""
        from platformdirs import user_cache_path

        try:
            journal = cls(user_cache_path("led-twin", appauthor=False) / f"{name}.sqlite")
        except InputError:  # the same job is running already, or the cache is read-only
            return cls()
        journal._remove_when_done = True
        return journal

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        self.close()
        if kind is None and self._remove_when_done and self.path:
            with suppress(OSError):
                self.path.unlink()

    def close(self) -> None:
        """Close the file, so that another run can open it."""
        self._db.close()

    def __contains__(self, key: str) -> bool:
        return self._text(key) is not None

    def __getitem__(self, key: str) -> Any:
        text = self._text(key)
        if text is None:
            raise KeyError(key)
        return json.loads(text)

    def add(self, results: Iterable[tuple[str, Any]]) -> None:
        """Store (key, value) pairs in one transaction."""
        rows = [(key, json.dumps(value)) for key, value in results]
        with self._as_input_error(), self._db:
            self._db.executemany("INSERT OR REPLACE INTO results VALUES (?, ?)", rows)

    def _text(self, key: str) -> str | None:
        with self._as_input_error():
            found = self._db.execute("SELECT value FROM results WHERE key = ?", [key]).fetchone()
        return found[0] if found else None

    def _open_schema(self) -> None:
        def pragma(name: str) -> Any:
            return self._db.execute(f"PRAGMA {name}").fetchone()[0]

        pragma("locking_mode = EXCLUSIVE")
        is_new = self.path is None or self.path.stat().st_size == 0
        self._db.execute("BEGIN EXCLUSIVE")
        if is_new or not (pragma("application_id") or pragma("schema_version")):
            self._db.execute(f"PRAGMA application_id = {_APPLICATION_ID}")
            self._db.execute(f"PRAGMA user_version = {VERSION}")
            self._db.execute("CREATE TABLE results (key TEXT PRIMARY KEY, value TEXT NOT NULL)")
        elif pragma("application_id") != _APPLICATION_ID:
            raise sqlite3.DatabaseError("it is another program's database")
        elif (version := pragma("user_version")) > VERSION:
            message = f"this led-twin reads version {VERSION} of journals, not {version}"
            raise InputError(message, Location(str(self.path)), "upgrade led-twin")
        self._db.commit()

    @contextmanager
    def _as_input_error(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, OSError) as error:
            busy = getattr(error, "sqlite_errorcode", None) == sqlite3.SQLITE_BUSY
            cause = "another run has it open" if busy else error
            where = Location(str(self.path)) if self.path else None
            raise InputError(
                f"cannot use the journal: {cause}", where, "name another file"
            ) from None
