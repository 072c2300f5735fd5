"""A traverse: read from a file, put through the coordinate sheet's rows, checked and listed."""
