"""The one error that users are meant to see."""

from geodesy_core.geodesy.language import _


class InputError(ValueError):
    """Bad input. The message is one line that names the value and the cause."""

    def _render_traceback_(self) -> list[str]:
        """Make IPython show the message alone."""
        return [str(self)]


def quoted(value: object, longest: int = 40) -> str:
    """A user's value, fit to stand in a one-line message."""
    value = f"{value:.12g}" if isinstance(value, float) else value
    text = "".join(letter if letter.isprintable() else " " for letter in str(value)[: longest + 1])
    return _("“{text}”").format(text=f"{text[:longest]}…" if len(text) > longest else text)
