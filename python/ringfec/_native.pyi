from collections.abc import Sequence
from typing import Any, final

from numpy.typing import NDArray

__all__ = [
    "VERSION",
    "Code",
    "Coder",
    "catalogue",
    "decode_each_layer",
    "decode_multistage",
    "decode_soft",
    "identify",
    "simulate",
]

VERSION: str

@final
class Code:
    def __new__(cls, file: bytes) -> Code: ...
    @property
    def length(self) -> int: ...
    @property
    def checks(self) -> int: ...
    @property
    def symbol_bytes(self) -> int: ...
    @property
    def message_positions(self) -> list[int]: ...
    @property
    def digit_maxima(self) -> list[list[int]]: ...
    def lee_radius(self) -> int: ...
    def is_wide(self) -> bool: ...
    def is_free(self) -> bool: ...
    def message_maxima(self) -> list[int]: ...
    def to_toml(self) -> str | None: ...
    def notes(self) -> list[str]: ...
    def generator_polynomial(self) -> list[list[int]] | None: ...
    def matrix(self, is_generator: bool) -> list[list[list[int]]]: ...
    def points(self) -> list[int] | None: ...
    def evaluate(self, given: NDArray[Any], result: NDArray[Any], is_inverse: bool) -> None: ...
    def recover(
        self, parties: Sequence[int], shares: NDArray[Any], secret: NDArray[Any], quorum: int
    ) -> list[int] | None: ...

@final
class Coder:
    def __new__(
        cls,
        code: Code,
        settings: tuple[str, str, str],
        max_errors: int | None,
        frames: tuple[int, int, int],
        packed: str | None,
        layout_file: bytes | None,
    ) -> Coder: ...
    @property
    def words(self) -> int: ...
    @property
    def frame_symbols(self) -> int: ...
    @property
    def frame_bytes(self) -> int: ...
    @property
    def message_bytes(self) -> int: ...
    def encode(self, messages: NDArray[Any], frames: NDArray[Any]) -> None: ...
    def decode(
        self, frames: NDArray[Any], erased: bytes | None, joint: int
    ) -> tuple[bytes, bool]: ...
    def extract_messages(self, frames: NDArray[Any], messages: NDArray[Any]) -> None: ...

def catalogue() -> list[tuple[str, str, str]]: ...
def decode_each_layer(code: Code, words: NDArray[Any], erased: bytes | None) -> bytes: ...
def decode_multistage(
    code: Code,
    words: NDArray[Any],
    samples: bytes,
    modulation: str,
    name: str | None,
    positions: int,
) -> bytes: ...
def decode_soft(
    code: Code,
    words: NDArray[Any],
    reliabilities: bytes,
    alternatives: bytes | None,
    name: str,
    positions: int,
) -> bytes: ...
def identify(
    frames: bytes,
    length: int,
    is_high_first: bool | None,
    is_cyclic: bool | None,
    narrowing: tuple[int | None, int | None, int | None],
    depth: int,
) -> tuple[str, list[int], list[tuple[str, int]]] | None: ...
def simulate(
    codes: Sequence[tuple[str, Code]],
    keys: tuple[str, str | None, int, int],
    points: Sequence[float],
    decoders: Sequence[str],
    limits: tuple[int, int | None],
    seed: int,
    threads: int,
) -> str: ...
