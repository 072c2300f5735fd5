"""Pure maths, and the words and numbers it is spoken in. Imports nothing else of the package."""
