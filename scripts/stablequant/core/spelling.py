"""How the reader of a message writes an option, so that advice can be typed as it stands."""

from enum import Enum


class Spelling(Enum):
    """Each value is the pattern of an option with its value."""

    PYTHON = '{name}="{value}"'
    COMMAND = "--{name} {value}"
    CONFIGURATION = "{name}: {value}"  # a dataset in a study's file

    def option(self, name: str, value: str) -> str:
        """An option with its value, such as --cov hac."""
        return self.value.format(name=name, value=value)

    def key(self, name: str) -> str:
        """An option alone, such as --cov."""
        return f"--{name}" if self is Spelling.COMMAND else name

    def transform(self, value: str) -> str:
        """How to ask for differences or log-returns, in brackets. Python's users take their own."""
        return "" if self is Spelling.PYTHON else f" ({self.option('transform', value)})"
