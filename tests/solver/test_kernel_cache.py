"""Each `fresh()` imports the kernels anew, as a new process would."""

import errno
import importlib
import shutil
import subprocess
import sys
from pathlib import Path

import numba
import numpy as np
import pytest

from gspmag.kernels import cache, jit, register

LINKED = """
from gspmag.kernels.jit import inlined
OFFSET = 0

@inlined
def part(x):
    return 2 * x
"""
OWN = """
import linked_kernels
from linked_kernels import OFFSET
from gspmag.kernels.jit import kernel

@kernel
def first(values):
    return linked_kernels.part(values[0]) + OFFSET + 1

def composed(factor, tag=""):
    def scaled(values):
        return factor * inner(values)

    inner = first
    return kernel(scaled, tag)
"""
TEN = np.array([10.0])


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    Path("linked_kernels.py").write_text(LINKED)
    Path("own_kernels.py").write_text(OWN)


def fresh():
    for name in ("own_kernels", "linked_kernels"):
        sys.modules.pop(name, None)
    importlib.invalidate_caches()
    return importlib.import_module("own_kernels")


def outcome(kernel, values=TEN):
    return kernel(values), "loaded" if kernel.stats.cache_hits else "compiled"


def edit(name, old, new):
    Path(name).write_text(Path(name).read_text().replace(old, new))


def entries():
    return sorted(Path("__pycache__").iterdir())


def test_another_process_loads_what_this_one_compiled():
    assert outcome(fresh().composed(3)) == (63, "compiled")
    code = "import numpy, own_kernels as k; f = k.composed(3); print(f(numpy.ones(1)), f.stats)"
    paths = f"import sys; sys.path[:] = {sys.path}; "
    said = subprocess.run([sys.executable, "-c", paths + code], capture_output=True, text=True)
    assert said.stdout.startswith("9.0"), said.stderr
    assert "cache_misses=Counter()" in said.stdout


@pytest.mark.parametrize(
    ("file", "old", "new", "right"),
    [
        ("own_kernels.py", "+ 1", "+ 2", 22),
        ("linked_kernels.py", "2 * x", "3 * x", 31),
        ("linked_kernels.py", "OFFSET = 0", "OFFSET = 5", 26),
    ],
)
def test_old_code_never_runs_after_an_edit_and_a_failed_write(file, old, new, right):
    def fill_the_quota(path, content, write=Path.write_bytes):
        write(path, content[:100])
        raise OSError(errno.EDQUOT, "Disk quota exceeded")

    assert fresh().first(TEN) == 21
    edit(file, old, new)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Path, "write_bytes", fill_the_quota)
        assert outcome(fresh().first) == (right, "compiled")
    assert all(entry.suffix == ".kernel" for entry in entries())
    assert outcome(fresh().first) == (right, "compiled")
    assert outcome(fresh().first) == (right, "loaded")


def test_an_edit_between_import_and_first_call_is_not_taken_for_compiled():
    imported = fresh()
    edit("own_kernels.py", "+ 1", "+ 2")
    assert (imported.first(TEN), fresh().first(TEN)) == (21, 22)
    assert len(entries()) == 1


def test_closure_tag_types_versions_and_cpu_each_name_their_own_entry(monkeypatch):
    assert outcome(fresh().composed(2)) == (42, "compiled")
    assert outcome(fresh().composed(3)) == (63, "compiled")
    assert outcome(fresh().composed(2, "tag")) == (42, "compiled")
    assert outcome(fresh().first, TEN.astype("f4")) == (21, "compiled")
    assert outcome(fresh().composed(2)) == (42, "loaded")
    monkeypatch.setattr(cache, "_TOOLS", ("another numba",))
    assert outcome(fresh().first) == (21, "compiled")
    codegen = type(fresh().first.targetctx.codegen())
    monkeypatch.setattr(codegen, "magic_tuple", lambda _: ("another", "CPU", ""))
    assert outcome(fresh().first) == (21, "compiled")


def test_nodes_with_wide_and_narrow_registers_keep_each_others_kernels(monkeypatch):
    def on_a_node(width):
        for module in (register, jit, cache):
            monkeypatch.setattr(module, "REGISTER_BYTES", width, raising=False)
        monkeypatch.setattr(jit, "_SHARED_CODE", jit._shared_code_digest())
        return outcome(fresh().first)[1]

    assert [on_a_node(width) for width in (64, 32, 64, 32)] == ["compiled"] * 2 + ["loaded"] * 2


@pytest.mark.parametrize("damage", ["empty", "cut", "one bit", "crossed"])
def test_a_damaged_entry_costs_one_compilation(damage):
    fresh().first(TEN.astype("f4"))
    (single,) = entries()
    fresh().first(TEN)
    (entry,) = set(entries()) - {single}
    flipped = bytearray(whole := entry.read_bytes())
    flipped[len(whole) // 4] ^= 1
    broken = {"empty": b"", "cut": whole[:-9], "one bit": flipped, "crossed": single.read_bytes()}
    entry.write_bytes(broken[damage])
    assert outcome(fresh().first) == (21, "compiled")
    assert outcome(fresh().first) == (21, "loaded")


def test_a_folder_that_has_become_unusable_costs_a_compilation():
    imported = fresh()
    shutil.rmtree("__pycache__")
    Path("__pycache__").touch()
    assert outcome(imported.first) == (21, "compiled")
