"""The one way to write a file: whole or not at all, and over nothing but an earlier result of its kind."""

import os
import re
import stat
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from os.path import realpath
from pathlib import Path
from uuid import uuid4

from spanwatch.base.errors import InputError

IsEarlier = Callable[[Path], bool]
"""Whether an existing file is an earlier result of the kind that is being written."""


def refuse_inputs(path: Path, inputs: Iterable[Path]) -> None:
    """Raise InputError if `path` is one of `inputs` by any link, or lies in one. They need not exist yet."""
    target = Path(realpath(path))
    for own in inputs:
        is_same = target.is_relative_to(realpath(own))
        with suppress(OSError):
            is_same = is_same or target.samefile(own)
        if is_same:
            raise InputError(f"{path}: this is one of the station's own files ({own}). Name another.")


def check_output(path: Path, is_earlier: IsEarlier | None = None) -> None:
    """Raise the InputError that `writing` would, so that a long task can fail before it begins."""
    if not is_stream(path):
        _new_draft(path, is_earlier, 0o600).unlink()


def is_stream(path: Path) -> bool:
    """Whether `path` is a pipe, a terminal or the like, which holds nothing that could be lost."""
    with suppress(OSError):
        return path.is_fifo() or path.is_char_device()
    return False


@contextmanager
def writing(
    path: Path,
    is_earlier: IsEarlier | None = None,
    *,
    like: Path | None = None,
    owner: os.stat_result | None = None,
) -> Iterator[Path]:
    """Give a draft file to fill, which takes the name `path` in one durable step if the block succeeds.

    A file that is replaced passes on its owner and mode. The result is never more open than `like`.
    A new file belongs to `owner`, or else to the owner of `like`. A stream is given as it is.
    """
    if is_stream(path):
        yield path
        return
    target = Path(realpath(path))
    draft = _new_draft(path, is_earlier, 0o600 if like or os.path.lexists(target) else 0o666)
    try:
        yield draft
        with draft.open("rb") as file:
            if target.exists():
                _take_access(draft, target.stat(), target.stat().st_mode, like)
            elif like:
                _take_access(draft, owner or like.stat(), 0o666 & ~_umask(), like)
            os.fsync(file.fileno())
        try:
            target.hardlink_to(draft)  # unlike a rename, it spares a file that has appeared meanwhile
        except OSError:  # the name is taken, or the disk has no links
            _refuse_to_replace(path, is_earlier)
            draft.replace(target)
        draft.unlink(missing_ok=True)
        _sync_folder(target.parent)
    except OSError as error:
        if not error.strerror:
            raise
        raise OSError(f"{path}: it could not be written ({error.strerror}). Check its disk.") from None
    finally:
        with suppress(OSError):
            draft.unlink()


def restrict(path: Path, like: Path) -> None:
    """Give `path` the owner of `like`, and take from others each right that they lack there."""
    with suppress(OSError):
        found, model = path.lstat(), like.stat()
        # Its former owner must keep the rights that they have to `like`.
        mode = found.st_mode if found.st_uid == model.st_uid else 0o777
        _take_access(path, model, mode, like)


def _take_access(path: Path, owner: os.stat_result, mode: int, limit: Path | None) -> None:
    """Give `path` this owner and mode as far as allowed, and no right that others lack on `limit`."""
    found = path.lstat()
    if stat.S_ISLNK(found.st_mode):  # root must not give away what it points to
        return
    for user in (-1, owner.st_uid):  # a user may set the group, and only root the owner
        with suppress(OSError):
            os.chown(path, user, owner.st_gid, follow_symlinks=False)
    mode, group = stat.S_IMODE(mode), path.lstat().st_gid
    model = limit.stat() if limit else owner
    allowed = model.st_mode & 0o777 | 0o600 if limit else 0o777
    if model.st_gid != group:  # its members counted as others
        allowed &= 0o707 | (model.st_mode & 0o007) << 3
    if stat.S_ISDIR(found.st_mode):  # who may read a folder may enter it
        allowed |= (allowed & 0o444) >> 2 | stat.S_ISGID
    with suppress(OSError):  # a FAT disk has no modes
        path.chmod(mode & allowed)


def _refuse_to_replace(path: Path, is_earlier: IsEarlier | None) -> None:
    if path.is_dir():
        raise InputError(f"{path}: this is a folder. Name a file.")
    is_dispensable = path.is_file() and (not path.stat().st_size or (is_earlier and is_earlier(path)))
    if path.exists() and not is_dispensable:
        raise InputError(f"{path}: it exists, and is left alone. Name a new file, or remove that one.")


def _new_draft(path: Path, is_earlier: IsEarlier | None, mode: int) -> Path:
    """Create an empty hidden file beside the target, and remove drafts that a killed process left."""
    target = Path(realpath(path))
    prefix = f".{target.name[:50]}.draft-"
    draft = target.parent / f"{prefix}{os.getpid()}-{uuid4().hex[:8]}"
    try:
        with suppress(FileNotFoundError):
            target.lstat()  # its name may be too long, which the draft's is not
        _refuse_to_replace(path, is_earlier)
        draft.touch(mode, exist_ok=False)
    except OSError as error:
        why = error.strerror if os.path.lexists(target.parent) else "its folder does not exist"
        raise InputError(f"{path}: cannot write there ({why}). Name another file.") from None
    pattern = re.compile(re.escape(prefix) + r"(\d+)-[0-9a-f]{8}(-wal|-shm|-journal)?")
    with suppress(OSError):
        for other in target.parent.iterdir():
            match = other != draft and pattern.fullmatch(other.name)
            # In a container, each start may have the same process id.
            if match and (int(match[1]) == os.getpid() or not Path("/proc", match[1]).exists()):
                other.unlink()
    return draft


def _umask() -> int:
    mask = os.umask(0o077)  # it can only be read by setting it
    os.umask(mask)
    return mask


def _sync_folder(folder: Path) -> None:
    with suppress(PermissionError):  # a folder may take files and yet be unreadable
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
