"""The eigenproblem of a hypermatrix: its types, its pencil and its spectrum."""
