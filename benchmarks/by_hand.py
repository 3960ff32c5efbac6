"""The sums of the risk benchmark, written directly in numpy."""

import json

import numpy as np
from workloads import CURVES, size_range

DRAWS = 1_000_000

generator = np.random.default_rng(1)
purchased = np.zeros(DRAWS)
for curve in CURVES:
    purchased += curve.a + curve.b * generator.triangular(*size_range(curve), DRAWS) ** curve.n
total = purchased * (797.9 / 532.9 * 3.2 * 1.3 * 1.4)
print(json.dumps({"mean": total.mean(), "std": total.std(), "percentiles": list(np.percentile(total, [10, 50, 90]))}))
