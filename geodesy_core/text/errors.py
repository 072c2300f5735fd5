"""The one error that users are meant to see."""


class InputError(ValueError):
    """Bad input. The message is one line that names the value and the cause."""

    def _render_traceback_(self) -> list[str]:
        """Make IPython show the message alone."""
        return [str(self)]
