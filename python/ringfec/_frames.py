"""Words as they lie in frames and pages."""

from __future__ import annotations

from typing import Any

from ._coding import Coding
from ._result import Result, decode


class Frames:
    """The encoder and the decoder of frames. `Code.frames` and `Code.pages` make one.

    A frame is an array of symbols, or of bytes if it is packed, or `bytes`. A result's `ok` has a last axis for the
    words of a frame.
    """

    def __init__(self, coding: Coding) -> None:
        self._coding = coding

    @property
    def size(self) -> int:
        """The length of a frame."""
        return self._coding.size

    @property
    def message_size(self) -> int:
        """The length of its messages."""
        return self._coding.message_size

    @property
    def words(self) -> int:
        """The number of its words."""
        return self._coding.coder.words

    def encode(self, messages: Any) -> Any:
        """Turns messages of the shape (..., message_size) into frames of the shape (..., size)."""
        return self._coding.encode(messages)

    def decode(self, frames: Any, erasures: Any = None, *, joint: bool = False) -> Result:
        """Corrects a copy of some frames.

        `erasures` has a Boolean for each symbol of each frame. With `joint`, the words of a frame are decoded together
        if one fails alone, which corrects longer bursts. The pages of a layout file take neither.
        """
        if self._coding.coder.frame_symbols == 0 and (joint or erasures is not None):
            raise ValueError("pages take neither erasures nor joint decoding")
        return decode(self._coding, frames, erasures, self.words if joint else 0)

    def __repr__(self) -> str:
        return f"<Frames of {self.words} words, of length {self.size}>"
