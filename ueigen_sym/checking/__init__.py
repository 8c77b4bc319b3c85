"""Proved verdicts on claimed eigenpairs, and the paper's iteration, whose results can be such claims."""

from .checker import check
from .iteration import iterate

__all__ = ["check", "iterate"]
