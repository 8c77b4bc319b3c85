"""The examples and claims of Cheng and Ji, "On Universal Eigenvalues and Eigenvectors of Hypermatrices"."""

from .instances import example, examples

__all__ = ["example", "examples"]
