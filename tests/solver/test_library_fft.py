import pytest
from common import CELL

from benchmarks import library_fft
from benchmarks.cases import Magnet


@pytest.mark.parametrize("cells", [(9, 1, 1), (12, 7, 1), (3, 11, 5)])
def test_the_benchmark_times_two_convolutions_that_agree(cells):
    assert set(library_fft.compare(Magnet(cells, CELL), 1)) == {"gspmag", "scipy.fft"}


def test_the_benchmark_refuses_two_that_differ(monkeypatch):
    monkeypatch.setattr(library_fft.LibraryConvolution, "field", lambda *_: None)
    with pytest.raises(RuntimeError, match="differ"):
        library_fft.compare(Magnet((4, 3, 1)), 1)
