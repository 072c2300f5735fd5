"""A student's work: read from its cells, judged row by row, and its slips named."""
