"""Grading a class: collect the files, rerun each in a process of its own, mark here, and write the gradebook."""
