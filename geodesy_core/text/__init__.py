"""The language in use, errors, and numbers and angles as they are typed and shown."""
