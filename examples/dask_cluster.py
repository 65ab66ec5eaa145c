"""Run a batch and a comparison on Dask. Pass a scheduler's address, or get a cluster on this machine.

It needs dask[distributed], and the same version of bddcanal on every worker.
"""

import sys
from pathlib import Path

from distributed import Client

from bddcanal import analyze, compare_depths

if __name__ == "__main__":
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "n_workers": 2, "threads_per_worker": 1}
    with Client(sys.argv[1]) if len(sys.argv) > 1 else Client(**local) as client:
        executor = client.get_executor()
        print(analyze(Path(__file__).parent / "models", path_length=True, executor=executor))
        for row in compare_depths(10, executor=executor):
            print(f"depth {row['depth']}: {row['minimum_mean']:.3f} ± {row['minimum_se']:.3f}")
