"""The one way to files, so that an editor can put its unsaved text in front of the disk."""

from __future__ import annotations

import errno
import os
import stat
import unicodedata
from contextlib import suppress
from pathlib import Path

from grammarlang.errors import GrammarError
from grammarlang.grammar.decoding import MAX_FILE_BYTES, Decoded, decode, too_large


class Files:
    """The disk. Names are paths as the user would write them."""

    def identity(self, name: str) -> str:
        """The same for every spelling of one file."""
        return os.path.normcase(os.path.realpath(_on_disk(name)))

    def is_file(self, name: str) -> bool:
        """True only for a regular file: a grammar must not make us wait on a pipe or a device."""
        try:
            return Path(_on_disk(name)).is_file()
        except (OSError, ValueError):
            return False

    def read(self, name: str) -> Decoded:
        """Raises `GrammarError`."""
        path = Path(_on_disk(name))
        try:
            if path.stat().st_size > MAX_FILE_BYTES:
                raise too_large(name)
            with path.open("rb") as file:
                return decode(file.read(MAX_FILE_BYTES + 1), name)
        except FileNotFoundError:
            raise GrammarError(f"{name} does not exist.") from None
        except IsADirectoryError:
            raise GrammarError(f"{name} is a folder. Name a grammar file in it.") from None
        except OSError as error:
            raise GrammarError(f"{name} cannot be read: {error.strerror}.") from None

    def write(self, name: str, content: Decoded, text: str) -> None:
        """Replaces a file's `content` by `text`, saved the same way. Raises `GrammarError`."""
        try:
            _replace(Path(os.path.realpath(_on_disk(name))), content.encode(text))
        except UnicodeEncodeError as error:
            raise GrammarError(
                f"{name} was left as it is: its encoding, {content.encoding}, "
                f"has no {error.object[error.start]}."
            ) from None
        except OSError as error:
            raise GrammarError(f"{name} cannot be written: {error.strerror}.") from None

    def grammars_in(self, folder: str) -> list[str]:
        """The `.mg` files directly in a folder."""
        try:
            names = sorted(str(path) for path in Path(folder).iterdir() if path.suffix == ".mg")
        except (OSError, ValueError):
            return []
        return [name for name in names if self.is_file(name)]


class TextInFront(Files):
    """The disk, behind one text that is not on it."""

    def __init__(self, name: str, content: Decoded) -> None:
        self._identity = self.identity(name)
        self._content = content

    def is_file(self, name: str) -> bool:
        return super().is_file(name) or ("\0" not in name and self._is_in_front(name))

    def read(self, name: str) -> Decoded:
        return self._content if self._is_in_front(name) else super().read(name)

    def _is_in_front(self, name: str) -> bool:
        return self.identity(name) == self._identity


def _on_disk(name: str) -> str:
    """A name with accents as the disk has it: composed or not, and in UTF-8 whatever the locale."""
    if name.isascii() or os.path.lexists(name):
        return name
    folder, last = os.path.split(name)
    for form in ("NFC", "NFD"):
        whole, only_last = unicodedata.normalize(form, name), unicodedata.normalize(form, last)
        for spelling in (str(Path(folder, only_last)), whole):
            with suppress(UnicodeError):
                found = os.fsdecode(spelling.encode("utf-8", "surrogateescape"))
                if os.path.lexists(found):
                    return found
    try:
        os.fsencode(name)
    except UnicodeError:  # no file has this name, and the system would refuse to look for it
        return name.encode("ascii", "backslashreplace").decode()
    return name


def _replace(path: Path, data: bytes) -> None:
    """All at once, so that a crash or a full disk leaves the old file whole."""
    import tempfile

    old = path.stat()
    if not stat.S_ISREG(old.st_mode):
        raise OSError(errno.EINVAL, "It is not a regular file")
    # Renaming needs only the folder's permission, and would get round the file's.
    if not old.st_mode & 0o222 or not os.access(path, os.W_OK):
        raise OSError(errno.EACCES, "It is read-only")
    descriptor, new_name = tempfile.mkstemp(prefix=".grammarlang-", dir=path.parent)
    new = Path(new_name)
    try:
        with os.fdopen(descriptor, "wb") as file:
            file.write(data)
            file.flush()
            os.fsync(descriptor)
        if hasattr(os, "chown"):
            with suppress(OSError):  # only some users may give a file away
                os.chown(new, old.st_uid, old.st_gid)
        new.chmod(stat.S_IMODE(old.st_mode))
        new.replace(path)
    finally:
        new.unlink(missing_ok=True)
