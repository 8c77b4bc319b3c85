"""Two columns of linear forms: the eigenvectors of a matrix, which need no lifting."""

from flint import fmpq_mat, fmpq_poly, fmpz_poly

from .columns import Column, integral


def eigenvectors(left: Column, right: Column) -> list[tuple[fmpz_poly, list[fmpz_poly]]] | None:
    """For each irreducible factor q of the characteristic polynomial, the eigenvector at a root T of q.

    None unless the right column is invertible and the eigenvalues are distinct. Then these are all.
    """
    n = len(left)
    units = [tuple(int(j == i) for j in range(n)) for i in range(n)]
    A, B = (fmpq_mat([[form[unit] for unit in units] for form in column]) for column in (left, right))
    if not B.det():
        return None
    matrix = B.solve(A)
    whole = matrix.charpoly()
    _, factors = whole.numer().factor()
    if any(power > 1 for _, power in factors):
        return None
    # The columns of adj(T − M) = (χ(T) − χ(M))/(T − M) are eigenvectors at each root of χ, where not zero.
    found: dict[int, list[fmpz_poly]] = {}
    for unit in units:
        start = fmpq_mat(n, 1, unit)
        rows = [start]
        for coefficient in whole.coeffs()[-2:0:-1]:
            rows.append(matrix * rows[-1] + start * coefficient)
        column = [fmpq_poly([row[i, 0] for row in reversed(rows)]) for i in range(n)]
        for k, (factor, _) in enumerate(factors):
            if k not in found and any(vector := [entry % factor for entry in column]):
                found[k] = integral(vector)
        if len(found) == len(factors):
            break
    return [(factor, found[k]) for k, (factor, _) in enumerate(factors)]
