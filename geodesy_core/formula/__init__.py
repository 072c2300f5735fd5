"""A formula: read into a tree, evaluated, and printed as Python, as mathematics and as Excel."""
