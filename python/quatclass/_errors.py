"""The exceptions. A value of the wrong type raises `TypeError`, and a failure to read or write `OSError`."""


class Error(Exception):
    """Any error of quatclass. `kind` names the condition that failed, as the key `error_kind` of a table does.

    >>> import quatclass
    >>> try:
    ...     quatclass.NumberField("w^2 - 4")
    ... except quatclass.Error as error:
    ...     print(error.kind)
    reducible
    """

    kind: str = "invalid"

    def __init__(self, message: str, *, kind: str | None = None) -> None:
        super().__init__(message)
        if kind is not None:
            self.kind = kind


class InputError(Error, ValueError):
    """The input is unreadable, or fails a mathematical condition."""


class LimitError(Error):
    """The request is beyond a documented limit."""

    kind = "limit"


class PariError(Error, RuntimeError):
    """PARI failed, for instance for lack of memory."""

    kind = "pari"


class InternalError(Error, RuntimeError):
    """One of the library's checks on its own results failed. This is a bug."""

    kind = "internal"
