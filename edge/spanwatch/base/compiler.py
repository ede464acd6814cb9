"""Build all kernels into one extension module that needs only numpy. No other file knows `numba.pycc`.

Run it as `python -m spanwatch.base.compiler FOLDER`, in a process of its own, since it changes numba.
"""

import json
import os
import platform
import re
import shlex
import subprocess
import sys
import sysconfig
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated, Any, get_args, get_origin, get_type_hints
from unittest.mock import patch

import numpy as np

# What numpy itself demands, so that a wheel or an image runs on any machine of its kind.
_PROCESSOR = "x86-64-v2" if platform.machine() == "x86_64" else "generic"

# pycc trusts each array to be what the signature says, and would misread any other.
_ARRAY_GUARD = """
#define NPY_NO_DEPRECATED_API NPY_2_0_API_VERSION
#include <numpy/arrayobject.h>

PyObject *as_declared(PyObject *given, int type, int dimensions) {
    int needs = NPY_ARRAY_C_CONTIGUOUS | NPY_ARRAY_ALIGNED;
    PyArrayObject *array = (PyArrayObject *)given;
    if (PyArray_ImportNumPyAPI() < 0) return NULL;
    if (PyArray_Check(given) && PyArray_TYPE(array) == type) {
        if (PyArray_NDIM(array) == dimensions && PyArray_ISCARRAY_RO(array)) return Py_NewRef(given);
        if (PyArray_ISWRITEABLE(array)) needs |= NPY_ARRAY_WRITEBACKIFCOPY;
    }
    return PyArray_FromAny(given, PyArray_DescrFromType(type), dimensions, dimensions, needs, NULL);
}

void hand_back(PyObject *given, PyObject *array) {
    if (array && array != given) PyArray_ResolveWritebackIfCopy((PyArrayObject *)array);
    Py_XDECREF(array);
}
"""


def build(folder: Path, scratch: Path) -> None:
    """Write the module, and then the list of its sources, into `folder`."""
    guard = scratch / "array_guard.c"
    guard.write_text(_ARRAY_GUARD)
    _try_the_c_compiler(guard)
    os.environ.update(NUMBA_CPU_NAME=_PROCESSOR, NUMBA_CPU_FEATURES="", NUMBA_CACHE_DIR=str(scratch))
    sys.modules[f"{__package__}._built_kernels"] = None  # type: ignore[assignment]  # hides an earlier build
    from numba import types
    from numba.core import boxing, compiler, pythonapi  # noqa: F401  # boxing registers what we replace
    from numba.pycc import CC

    from spanwatch.base import kernels

    exported = {kernel.py_func: kernel.targetoptions for kernel in exported_kernels()}
    checksums = {source: kernels.checksum(source) for source in _loaded_sources(kernels.PACKAGE)}

    def compile_with_its_options(*arguments: Any, **options: Any) -> Any:
        function, flags = arguments[2], arguments[5]
        flags.error_model, flags.release_gil = "numpy", exported[function].get("nogil", False)
        return compiler.compile_extra(*arguments, **options)

    with (
        patch("numba.pycc.platform.external_compiler_works"),  # it asks for C++, of which we use none
        patch("numba.pycc.compiler.compile_extra", compile_with_its_options),
        patch.object(CC, "_mixin_sources", [*CC._mixin_sources, str(guard)]),
        patch.dict(pythonapi._unboxers.functions, {types.Array: _unbox_as_declared}),
    ):
        module = CC(kernels.BUILT_MODULE)
        module.output_dir, module.target_cpu, module.use_nrt = str(scratch), _PROCESSOR, False
        for function in exported:
            *arguments, result = map(_numba_type, get_type_hints(function, include_extras=True).values())
            module.export(kernels.symbol(function), result(*arguments))(function)
        module.compile()
    for name in (kernels.SOURCES_FILE, module.output_file):  # a running process keeps the old file
        (folder / name).unlink(missing_ok=True)
    (folder / module.output_file).write_bytes((scratch / module.output_file).read_bytes())
    (folder / kernels.SOURCES_FILE).write_text(json.dumps(checksums, indent=0))


def _try_the_c_compiler(source: Path) -> None:
    """Fail at once without a C compiler or Python's headers, which pycc would notice only at its end."""
    command = shlex.split(os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc")
    includes = f"-I{sysconfig.get_path('include')}", f"-I{np.get_include()}"
    try:
        subprocess.run([*command, "-fsyntax-only", *includes, source], check=True)
    except (OSError, subprocess.CalledProcessError):
        sys.exit("Building the kernels needs a C compiler and Python's headers: gcc, libc6-dev, python3-dev.")


def exported_kernels() -> list[Any]:
    """Every kernel that Python can call. Only the files that have one are imported."""
    package, found = Path(__file__).parents[1], []
    for path in sorted(package.rglob("*.py")):
        for name in re.findall(r"^@(?:long_)?kernel\ndef (\w+)", path.read_text("utf-8"), re.MULTILINE):
            module = import_module(".".join(path.relative_to(package.parent).with_suffix("").parts))
            found.append(getattr(module, name))
    return found


def _loaded_sources(package: Path) -> list[str]:
    """The package's files that have been imported, since a kernel may hold a constant from any of them."""
    files = (Path(getattr(module, "__file__", None) or "") for module in list(sys.modules.values()))
    return sorted(file.relative_to(package).as_posix() for file in files if file.is_relative_to(package))


def _numba_type(annotation: Any, dimensions: int = 1) -> Any:
    from numba import from_dtype, types

    origin, parts = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return _numba_type(*parts)
    if origin is tuple:
        return types.BaseTuple.from_types([_numba_type(part) for part in parts])
    if origin is not None:  # an NDArray, whose last argument holds the type of its elements
        (element,) = get_args(parts[-1]) or parts[-1:]
        return types.Array(from_dtype(np.dtype(element)), dimensions, "C")
    if issubclass(annotation, tuple):
        fields = get_type_hints(annotation, include_extras=True).values()
        return types.BaseTuple.from_types([_numba_type(field) for field in fields], annotation)
    return {type(None): types.none, bool: types.boolean, int: types.int64, float: types.float64}[annotation]


def _unbox_as_declared(declared: Any, given: Any, context: Any) -> Any:
    """Emit the code that takes an array from Python through `_ARRAY_GUARD`."""
    from llvmlite import ir
    from numba.core import boxing, cgutils, pythonapi

    if not context.context.aot_mode:  # numba also wraps a kernel that another one calls, for this process
        return boxing.unbox_array(declared, given, context)
    builder, integer = context.builder, ir.IntType(32)

    def call(name: str, result: Any, *arguments: Any) -> Any:
        kind = ir.FunctionType(result, [argument.type for argument in arguments])
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), arguments)

    element = np.dtype(declared.dtype.name)
    array = call("as_declared", given.type, given, integer(element.num), integer(declared.ndim))
    native = cgutils.alloca_once(builder, context.context.get_value_type(declared), zfill=True)
    with builder.if_then(cgutils.is_not_null(builder, array), likely=True):
        builder.store(boxing.unbox_array(declared, array, context).value, native)
    return pythonapi.NativeValue(
        builder.load(native),
        is_error=cgutils.is_null(builder, array),
        cleanup=lambda: call("hand_back", ir.VoidType(), given, array),
    )


if __name__ == "__main__":
    with TemporaryDirectory() as temporary:
        build(Path(sys.argv[1]), Path(temporary))
