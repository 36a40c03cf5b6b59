import numpy as np
import pytest
from numpy.polynomial.chebyshev import chebpts1, chebpts2

import fourbar as fb


@pytest.mark.parametrize("count", range(2, 9))
def test_points_are_those_of_the_polynomial(count):
    np.testing.assert_allclose(fb.chebyshev_roots((1, 7), count), 4 + 3 * chebpts1(count))
    np.testing.assert_allclose(fb.chebyshev_extrema((1, 7), count), 4 + 3 * chebpts2(count))
    assert fb.chebyshev_extrema((0.1, 0.7), count)[[0, -1]].tolist() == [0.1, 0.7]


@pytest.mark.parametrize("count", [0, -1, 2.5, np.nan, "3", 10**9])
def test_bad_count(count):
    with pytest.raises(fb.InputError, match="number of points"):
        fb.chebyshev_roots((1, 2), count)
