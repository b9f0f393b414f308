"""The names that a script can use, a file for each topic. Importing a file declares its names."""

from gspmag.mumax.builtins import (
    arrays,
    fields,
    grains,
    lacking,
    maths,
    mesh,
    operations,
    parameters,
    parts,
    regions,
    running,
    saving,
    shapes,
    states,
    texts,
    textures,
    window,
)
from gspmag.mumax.builtins.declaring import LIBRARY

# In the manual's order.
TOPICS = [
    module.topic.title
    for module in (
        *(mesh, shapes, regions, grains, states, parameters, running, saving, fields),
        *(parts, operations, textures, window, arrays, texts, maths, lacking),
    )
]

__all__ = ["LIBRARY", "TOPICS"]
