"""Tables, JSON, LaTeX, worked solutions and plots."""
