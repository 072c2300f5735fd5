"""Users' own traverses, catalogues and networks: the table reader, computing and listing."""
