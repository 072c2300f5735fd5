"""Rows and their units, labs, and the tables that show them."""
