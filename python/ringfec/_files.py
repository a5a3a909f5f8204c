"""Code files and layout files, from paths and from keys."""

from __future__ import annotations

import json
import operator
import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

# Past the library's limit on a file, even in UTF-16.
_MAX_BYTES = 9 << 20


def read(path: str | os.PathLike[str]) -> bytes:
    """The bytes of a file that is to be parsed."""
    try:
        with open(os.fspath(path), "rb") as file:
            return file.read(_MAX_BYTES)
    except OSError as error:
        raise ValueError(f"cannot read {os.fspath(path)}: {error.strerror}") from error


def to_toml(keys: Mapping[str, Any]) -> str:
    """A file with these keys. Those that are None are left out."""
    return "".join(
        f"{json.dumps(key)} = {_value(key, own)}\n" for key, own in keys.items() if own is not None
    )


def _value(key: str, value: Any) -> str:
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, str):
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, Mapping):
        return "{" + ", ".join(to_toml(value).splitlines()) + "}"
    if isinstance(value, Iterable) and getattr(value, "ndim", 1) != 0:
        return "[" + ", ".join(_value(key, own) for own in value) + "]"
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(
            f"{key} must be text, an integer or a list, not {type(value).__name__}"
        ) from None
    return str(number) if abs(number) < 1 << 63 else f'"{number}"'
