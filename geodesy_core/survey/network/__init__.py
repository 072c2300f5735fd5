"""A network: read from a file, and once adjusted, shown in tables, as data and on a plan."""
