"""One field evaluation in magnum.np, in a process of its own. Takes MAGNET THREADS, as JSON."""

import json
import sys
import time

from benchmarks.cases import MS, A, Magnet

_EVALUATIONS = 3


def field_evaluation(magnet: Magnet, threads: int) -> dict[str, float]:
    import magnumnp as peer
    import torch

    torch.set_num_threads(threads)
    began = time.perf_counter()
    state = peer.State(peer.Mesh(magnet.cells, magnet.cell_size))
    state.material = {"Ms": MS, "A": A, "Ku": magnet.Ku, "Ku_axis": [1, 0, 0]}
    state.m = state.Constant([0.8, 0.6, 0])
    terms = peer.DemagField(), peer.ExchangeField(), peer.UniaxialAnisotropyField()
    sum(term.h(state) for term in terms)
    ready = time.perf_counter()
    for _ in range(_EVALUATIONS):
        sum(term.h(state) for term in terms)
    return {"seconds": (time.perf_counter() - ready) / _EVALUATIONS, "setup_s": ready - began}


if __name__ == "__main__":
    magnet, threads = map(json.loads, sys.argv[1:])
    print(json.dumps(field_evaluation(Magnet(*magnet), threads)))
