"""Work as bytes, with its large parts set aside so that each reaches a worker once."""

import io
import pickle
from hashlib import blake2b
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import RLock
from typing import Any, NamedTuple

import cloudpickle
import numpy as np

_LARGE_BYTES = 1 << 12


class Message(NamedTuple):
    data: bytes
    keys: frozenset[str]  # of the parcels that it needs, directly or not


class Shelf:
    """A folder of parcels, each named for its content."""

    def __init__(self) -> None:
        self._scratch = TemporaryDirectory(prefix="trispec-", ignore_cleanup_errors=True)
        self.folder = Path(self._scratch.name)
        # By id. Each holds its object, so that no other can take that id.
        self._packed: dict[int, tuple[object, str, frozenset[str]]] = {}
        self._lock = RLock()

    def put(self, key: str, data: bytes) -> None:
        with self._lock:
            if not (self.folder / key).exists():
                (self.folder / key).write_bytes(data)

    def get(self, key: str) -> bytes:
        return (self.folder / key).read_bytes()

    def set_aside(self, part: object) -> tuple[str, frozenset[str]]:
        with self._lock:
            if id(part) not in self._packed:
                message = self.pack(part)
                key = blake2b(message.data, digest_size=16).hexdigest()
                self.put(key, message.data)
                self._packed[id(part)] = part, key, message.keys | {key}
            return self._packed[id(part)][1:]

    def pack(self, work: object) -> Message:
        file = io.BytesIO()
        packer = _Packer(file, work, self)
        packer.dump(work)
        return Message(file.getvalue(), frozenset(packer.keys))

    def close(self) -> None:
        self._scratch.cleanup()


class _Packer(cloudpickle.Pickler):  # type: ignore[misc]
    def __init__(self, file: io.BytesIO, work: object, shelf: Shelf):
        super().__init__(file)
        self._work, self._shelf = work, shelf
        self.keys: set[str] = set()

    def persistent_id(self, part: object) -> str | None:
        is_large = isinstance(part, np.ndarray) and part.nbytes >= _LARGE_BYTES
        if part is self._work or not (is_large or hasattr(type(part), "is_sent_once")):
            return None
        key, needed = self._shelf.set_aside(part)
        self.keys |= needed
        return key


class Unpacker(pickle.Unpickler):
    """`opened` holds the parcels that this process has already read from the folder."""

    def __init__(self, data: bytes, folder: Path, opened: dict[str, Any]):
        super().__init__(io.BytesIO(data))
        self._folder, self._opened = folder, opened

    def persistent_load(self, key: str) -> Any:
        if key not in self._opened:
            data = (self._folder / key).read_bytes()
            self._opened[key] = Unpacker(data, self._folder, self._opened).load()
        return self._opened[key]
