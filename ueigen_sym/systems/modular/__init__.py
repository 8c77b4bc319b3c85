"""Finite sets of simple points, found modulo a prime, lifted to ℚ and proved there.

| Module | Its job |
|---|---|
| `quotient` | normal forms modulo p, degree by degree; an upper bound for the number of points |
| `rings` | arithmetic in (ℤ/pᵏ)[T]/(q) |
| `evaluation` | forms at a point whose coordinates are polynomials |
| `lifting` | Newton's iteration from p to pᵏ |
| `parallel` | the points where two columns of forms are parallel; the proof |
"""
