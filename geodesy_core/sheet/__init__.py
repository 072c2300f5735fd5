"""The sheet model: rows and their formulas, how they are printed, and how a student's rows are marked."""
