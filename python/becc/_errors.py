"""What becc raises, and what it warns of."""


class Error(Exception):
    """The base of becc's own exceptions."""


class _Diagnostic(Exception):
    def __init__(self, message: str, file: str = "", line: int = 0) -> None:
        super().__init__(message, file, line)
        self.message = message
        self.file = file
        self.line = line

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line) if part)
        return f"{place}: {self.message}" if place else self.message


class InputError(_Diagnostic, Error):
    """A source or a .bcsp file cannot be read. `file` is empty, or `line` is 0, where none is to blame."""


class UnsupportedError(InputError):
    """The source may be valid, but is beyond the compiler or one of its limits."""


class UsageError(Error, ValueError):
    """The arguments make no sense for this problem, such as an unknown name or value."""


class Stopped(Error):
    """The time ran out, or the solver was interrupted, before there was an answer."""


class SourceWarning(_Diagnostic, UserWarning):
    """The compiler took something as it stands, such as a value that looks misspelt, or left something out."""
