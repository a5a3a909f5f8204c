"""Error correction with BCH, Reed-Solomon and alternant codes over finite rings, on NumPy arrays.

>>> import ringfec
>>> code = ringfec.Code("z4-bch-7-4")
>>> code.encode([1, 0, 0, 0])
array([3, 1, 2, 1, 0, 0, 0], dtype=uint8)
>>> result = code.decode([3, 1, 2, 1, 0, 2, 0])
>>> result.messages, result.error_positions
(array([1, 0, 0, 0], dtype=uint8), array([5]))
"""

from ._code import Code, Recovered, catalogue
from ._frames import Frames
from ._identify import Identified, identify
from ._native import VERSION as __version__
from ._result import Result
from ._simulate import simulate

__all__ = [
    "Code",
    "Frames",
    "Identified",
    "Recovered",
    "Result",
    "__version__",
    "catalogue",
    "identify",
    "simulate",
]
