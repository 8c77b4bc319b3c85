"""The claims, in the paper's order: each a printed value and a computation through the public interface."""

from . import applications, decomposition, eigenvectors, kofidis_regalia, pencils, products, reduction, table

CLAIMS = (
    *products.CLAIMS,
    *decomposition.CLAIMS,
    *reduction.CLAIMS,
    *pencils.CLAIMS,
    *eigenvectors.CLAIMS,
    *kofidis_regalia.CLAIMS,
    *table.CLAIMS,
    *applications.CLAIMS,
)
