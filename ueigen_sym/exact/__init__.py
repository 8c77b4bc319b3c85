"""Exact input, algebraic numbers, number fields, and conversions between SymPy and FLINT."""
