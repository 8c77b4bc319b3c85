"""Hypermatrices, the semi-tensor product, hypervectors and their monic decomposition.

Indices, axes and charts count from 0 here; printed mathematics counts from 1.
"""

from .decomposition import Decomposition, decompose, projection
from .hypermatrix import Hypermatrix
from .hypervector import Hypervector, c0, mu
from .indices import diagonal_index, join_index, split_index
from .products import delta, stp, stp_power, swap_matrix

__all__ = [
    "Decomposition",
    "Hypermatrix",
    "Hypervector",
    "c0",
    "decompose",
    "delta",
    "diagonal_index",
    "join_index",
    "mu",
    "projection",
    "split_index",
    "stp",
    "stp_power",
    "swap_matrix",
]
