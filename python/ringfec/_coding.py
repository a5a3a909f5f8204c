"""Encoding and decoding frames of any kind. A word is a frame of one word."""

from __future__ import annotations

from typing import Any

import numpy as np

from . import _native
from ._arrays import BYTES, Alphabet, Array, flags


class Coding:
    """A native coder, with the alphabet of its arrays and their sizes in symbols."""

    def __init__(self, coder: _native.Coder, alphabet: Alphabet, *, has_word_axis: bool) -> None:
        self.coder = coder
        self.alphabet = alphabet
        self.size = coder.frame_bytes // alphabet.symbol_bytes
        self.message_size = coder.message_bytes // alphabet.symbol_bytes
        # The last axis of the outcomes, if a frame may have several words.
        self.word_axis = (coder.words,) if has_word_axis else ()
        # Where a frame holds its message as it is, if that is known.
        self.message_span: slice | None = None

    def encode(self, messages: Any) -> Any:
        """The frames of some messages, as bytes if those are."""
        frames = self.coder.encode_plain(messages)
        if frames is not None:
            return frames
        alphabet = self.alphabet
        given = alphabet.symbols("messages", messages, self.message_size)
        frames = alphabet.empty(given.shape[:-1], self.size)
        self.coder.encode(alphabet.to_raw(given), frames)
        return frames.tobytes() if isinstance(messages, BYTES) else alphabet.from_raw(frames)

    def received(self, frames: Any, erasures: Any) -> tuple[Array, Array | None]:
        """The symbols of some frames, and their erasures. What a masked array hides is erased."""
        if isinstance(frames, np.ma.MaskedArray):
            hidden = np.ma.getmaskarray(frames)
            erasures = hidden if erasures is None else hidden | flags(erasures, hidden.shape)
        symbols = self.alphabet.symbols("words", frames, self.size, erasures)
        if erasures is None:
            return symbols, None
        return symbols, flags(erasures, (*symbols.shape[:-1], self.coder.frame_symbols))

    def messages(self, raw: Array) -> Array:
        """The library's integers for the messages of some frames."""
        if self.message_span is not None:
            return raw[..., self.message_span].copy()
        messages = self.alphabet.empty(raw.shape[:-1], self.message_size)
        try:
            self.coder.extract_messages(raw, messages)
        except ValueError:
            # A word that failed may still hold anything where it is erased.
            self.coder.extract_messages(
                np.where(raw < self.alphabet.size, raw, 0).astype(raw.dtype), messages
            )
        return messages
