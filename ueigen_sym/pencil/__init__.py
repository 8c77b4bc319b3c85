"""Matrix pencils A − λB of any shape, exactly."""

from .pencil import Pencil

__all__ = ["Pencil"]
