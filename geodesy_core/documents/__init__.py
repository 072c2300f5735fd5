"""What a course is made of on disk: lessons, reports, Excel workbooks, keys and course.toml."""
