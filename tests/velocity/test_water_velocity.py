"""An impossible water velocity is explained wherever it is used."""

import numpy as np
import pytest

from lithostep import SettingError, Well
from lithostep.velocity import Checkshots, checkshot_time_depth


@pytest.mark.parametrize("velocity", [0.0, -1480.0, np.nan])
def test_the_checkshots_own_relation_refuses_it(velocity):
    with pytest.raises(SettingError, match="water velocity"):
        checkshot_time_depth(Well("A-1", np.arange(1001.0)), Checkshots([0.25], md=[500]), velocity)
