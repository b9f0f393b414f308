"""Names of mumax3 that are refused before the run, each with its reason."""

from gspmag.mumax.builtins.declaring import LIBRARY, Topic

topic = Topic("Left over")


@topic.function("ext_EnableUnsafe")
def enable_unsafe() -> None:
    """Does nothing, as in mumax3."""


topic.refuse("RunShell", "is refused: a script may start no program")
topic.refuse("RunInteractive", "is a name of mumax3 that gspmag lacks: there is no web page")
topic.refuse("CurrentMag", "is a name of mumax3 that gspmag lacks: use m.HostCopy and m.SetArray")
for _name in ("ext_grainboundaries", *(f"ext_grainboundary_edge{axis}" for axis in "XYZ")):
    topic.refuse(_name, "is a name of mumax3 that gspmag lacks")

# They came with mumax 3.10, and are short enough for a script of before to have taken.
LIBRARY.recent |= {"b1", "b2", "exx", "eyy", "ezz", "exy", "exz", "eyz", "freelayerthickness"}

# Methods that mumax3 shows to scripts only because Go does. They reach into its memory.
for _name in (
    *("AddGo", "AddTo", "CPUAccess", "DevPtr", "Disable", "Eval", "EvalTo", "Free", "GPUAccess"),
    *("Gpu", "Host", "HostArray", "HostList", "InputType", "IsNil", "MemType", "Mesh", "MSlice"),
    *("Quantity", "Scalars", "SetRegionFn", "SetRegionFuncGo", "SetRegionValueGo", "SetValue"),
    *("Slice", "String", "Tensors", "Type", "Vectors"),
):
    topic.refuse(f".{_name}", "is a method of mumax3 that gspmag lacks")
