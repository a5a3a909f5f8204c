"""The simulator of error rates."""

from __future__ import annotations

import csv
import io
import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from . import _native
from ._arrays import count
from ._code import Code

_TEXTS = {"code", "channel", "decoder"}
_COUNTS = {
    "n",
    "k",
    "seed",
    "frames",
    "frame_errors",
    "failures",
    "miscorrections",
    "symbol_errors",
    "bit_errors",
}

# These serve only to merge the files of the command line.
_LEFT_OUT = {"format", "run", "shards", "shard_count", "interrupted"}


def simulate(
    codes: Code | str | Iterable[Code | str],
    *,
    ebn0: Any = None,
    p: Any = None,
    channel: str | None = None,
    decoders: str | Iterable[str] = "hard",
    modulation: str | None = None,
    burst_length: int = 4,
    interleave: int = 1,
    max_frames: float = 1e7,
    frame_errors: int | None = 100,
    seed: int = 0,
    threads: int = 0,
) -> list[dict[str, Any]]:
    """Measures error rates. It returns a row for each code, decoder and point, as `pandas.DataFrame` takes them.

    A row has `code`, `decoder`, `point`, `frames`, `fer`, `fer_low`, `fer_high`, `ber`, `theory_fer` and the other
    columns of `ringfec sim`. What is not known is NaN. Ctrl-C stops the simulation.

    Args:
        codes: Codes, or their names.
        ebn0: The points of the channel "awgn", in decibels.
        p: Or those of another channel: the probability that a symbol is hit.
        channel: With `p`: "symmetric", which is the default, "erasure", "plus-minus-one" or "burst".
        decoders: Any of "hard", "lee", "gmd", "chase", "multistage", "multistage-gmd" and "joint".
        modulation: Such as "bpsk", "8psk" or "16qam". By default each symbol is a point of PSK.
        burst_length: The symbols in a burst.
        interleave: The words that are interleaved before the bursts.
        max_frames: Ends a point after so many frames.
        frame_errors: Or once so many have been lost.
        seed: The same seed gives the same counts, on any number of threads.
        threads: 0 is one for each core.
    """
    channel = channel or ("symmetric" if ebn0 is None else "awgn")
    if (ebn0 is None) == (p is None) or (channel == "awgn") != (p is None):
        raise ValueError("give ebn0 for the channel awgn, and p for any other")
    given = [codes] if isinstance(codes, (Code, str)) else codes
    built = [own if isinstance(own, Code) else Code(own) for own in given]
    whole = (
        int(max_frames) if isinstance(max_frames, float) and max_frames.is_integer() else max_frames
    )
    text = _native.simulate(
        [(own.name, own._native) for own in built],
        (channel, modulation, count("burst_length", burst_length), count("interleave", interleave)),
        np.asarray(ebn0 if p is None else p, float).ravel().tolist(),
        [decoders] if isinstance(decoders, str) else list(decoders),
        (
            count("max_frames", whole, 63),
            None if frame_errors is None else count("frame_errors", frame_errors, 63),
        ),
        count("seed", seed, 64),
        count("threads", threads, 10),
    )
    rows = [
        {key: _value(key, own) for key, own in row.items() if key not in _LEFT_OUT}
        for row in csv.DictReader(io.StringIO(text))
    ]
    # The file guards a name against spreadsheets, so the names are put back.
    for index, row in enumerate(rows):
        row["code"] = built[index * len(built) // len(rows)].name
    return rows


def _value(key: str, text: str) -> str | float:
    if key in _TEXTS:
        return text
    if not text:
        return math.nan
    return int(text) if key in _COUNTS else float(text)
