"""What the solver raises or warns of, beyond ValueError and TypeError for bad arguments."""


class SimulationError(FloatingPointError, RuntimeError):
    """A run cannot go on: m is no longer finite, or no step is small enough."""


class ConvergenceWarning(UserWarning):
    """A relaxation ended before it met its criterion."""


class InputWarning(UserWarning):
    """An input is allowed, but is more often a mistake than meant."""


class InputError(ValueError):
    """A file or a folder cannot be used. The message names it, and the cause."""
