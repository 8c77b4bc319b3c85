"""Finite sets of simple points, found modulo a prime, lifted to ℚ and proved there.

| Module | Its job |
|---|---|
| `quotient` | normal forms modulo p, degree by degree; an upper bound for the number of points |
| `residues` | arithmetic in (ℤ/pᵏ)[T]/(q), and fractions from residues |
| `lifting` | Newton's iteration from p to pᵏ |
| `parallel` | the points where two columns of forms are parallel; the proof |
| `values` | a rational function on those points, and its minimal polynomial |
"""
