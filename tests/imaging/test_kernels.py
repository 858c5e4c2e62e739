"""Every form of the kernels gives the bytes of the plain arithmetic."""

import os
from pathlib import Path

import pytest

from support import BUILD, SOURCE, run

SOURCES = ["tests/imaging/kernels/kernel_check.cpp", "tests/imaging/kernels/stage_checks.cpp",
           "models/mb86s02/stage_kernels.cpp",
           *(f"models/imaging/{name}.cpp"
             for name in ("kernels/simd", "kernels/kernels", "sensor/charge_kernels",
                          "scene/box_filter", "scene/resampler", "scene/scene_kernels",
                          "processing/processing_kernels",
                          "output/output_kernels", "charge/packet_kernels"))]


def assert_no_mismatch(*command, **options):
    counts = dict(map(str.split, run(*command, **options).stdout.splitlines()))
    assert len(counts) == 24 and set(counts.values()) == {"0"}, counts


def assert_no_mismatch_in_stages(*command, **options):
    counts = dict(map(str.split, run(*command, "stages", **options).stdout.splitlines()))
    assert len(counts) == 47 and set(counts.values()) == {"0"}, counts


@pytest.mark.parametrize("simd", ["", "avx2", "baseline", "portable"])
def test_on_this_processor(simd):
    assert_no_mismatch(BUILD / "tests/camsim_kernel_check", env={**os.environ, "CAMSIM_SIMD": simd})


@pytest.mark.parametrize("simd", ["", "avx2", "baseline", "portable"])
def test_the_stages_on_this_processor(simd):
    assert_no_mismatch_in_stages(BUILD / "tests/camsim_kernel_check",
                                 env={**os.environ, "CAMSIM_SIMD": simd})


@pytest.mark.parametrize("architecture, processor", [
    ("armv8-a", "cortex-a53"),
    # Vectors as long as those of AVX-512, which QEMU does not have.
    ("armv8.5-a+sve2", "max,sve-default-vector-length=64")])
def test_on_aarch64(architecture, processor):
    Path("hwy").symlink_to("/usr/include/hwy")
    run("aarch64-linux-gnu-g++", "-std=c++20", "-O2", f"-march={architecture}", "-static",
        f"-I{SOURCE}", "-isystem", ".", *(SOURCE / name for name in SOURCES), "-o", "check")
    assert_no_mismatch("qemu-aarch64", "-cpu", processor, "check")
    assert_no_mismatch_in_stages("qemu-aarch64", "-cpu", processor, "check")
