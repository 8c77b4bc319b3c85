import pytest
from flint import fmpz

from ueigen_sym import InputError, OutOfTimeError, deadline


def test_a_long_flint_call_is_stopped():
    with pytest.raises(OutOfTimeError):
        deadline.call(((fmpz(2) ** 521 - 1) * (fmpz(2) ** 607 - 1)).factor, timeout=0.2)


def test_results_and_errors_come_back():
    assert deadline.call(divmod, 7, 2, timeout=60) == (3, 1)
    with pytest.raises(ZeroDivisionError):
        deadline.call(divmod, 7, 0, timeout=60)


@pytest.mark.parametrize("timeout", [0, -1, float("nan"), "3", True])
def test_bad_limits(timeout):
    with pytest.raises(InputError, match="timeout"):
        deadline.call(int, timeout=timeout)


def test_a_child_knows_to_keep_off_the_display():
    assert deadline.call(deadline.in_background, timeout=60)
