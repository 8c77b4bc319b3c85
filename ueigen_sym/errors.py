"""The package's exceptions."""


class UeigenError(Exception):
    """Base of every error that the package raises on purpose."""


class InputError(UeigenError, ValueError):
    """The input is malformed or makes no sense. The message names the cause and the place."""


class UndecidedError(UeigenError):
    """The question has an answer, but the package could not prove which."""


class OutOfTimeError(UeigenError, TimeoutError):
    """The time limit ran out before there was anything to return."""
