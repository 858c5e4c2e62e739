"""Our kernels are written in one way, and the way of release 0.3.0 still serves its users."""

import re
from pathlib import Path

from support import BUILD, SOURCE, run

KERNELS = SOURCE / "models/imaging/kernels"
DEPRECATED = [KERNELS / "deprecated.hpp", KERNELS / "avx2.hpp"]


def our_files_with(pattern):
    return {str(file.relative_to(SOURCE)) for top in ("models", "sim", "tools", "examples")
            for file in (SOURCE / top).rglob("*")
            if file.suffix in (".cpp", ".hpp", ".inc") and file not in DEPRECATED
            and re.search(pattern, re.sub("//.*", "", file.read_text()))}


def test_our_code_uses_nothing_of_the_deprecated_headers():
    assert our_files_with(
        r"\b(vectorised|for_each_pixel\w*|sum_pixels|for_the_rest|simd_path|CAMSIM_DONE_BY_AVX2"
        r"|limit_byte|limit_word|word_magnitude|scaled_sum|detail::loop)\b|avx2\.hpp") == set()


def test_only_highway_compiles_for_an_instruction_set():
    assert our_files_with(r"gnu::target|target_clones|\(\(target|GCC target|intrin\.h") == set()
    assert our_files_with(r"\binstruction_set\(") == {"models/imaging/kernels/simd.hpp",
                                                      "models/imaging/kernels/dispatch.inc"}
    kernel_files = our_files_with(r"<hwy/foreach_target\.h>")
    assert our_files_with(r"(?<!#define )\bCAMSIM_(KERNEL|INDEPENDENT)\b") == kernel_files != set()


def build_for_old_paths(program, *flags):
    Path("user.cpp").write_text(program)
    return run("g++", "-std=c++20", "-Wall", "-Wextra", *flags, f"-I{SOURCE}",
               f"-I{BUILD}/generated/forwarding", "user.cpp", KERNELS / "simd.cpp", "-o", "user")


def test_the_loops_of_0_3_0_build_without_a_warning_and_work():
    build_for_old_paths("""
        #include <cstdio>
        #include "models/imaging/simd.hpp"
        using namespace camsim::imaging;
        int squares[100];
        void fill() { for_each_pixel(100, [](int x) { squares[x] = x * x; }); }

        #include "models/imaging/avx2.hpp"
        #include "models/imaging/kernels.hpp"
        int main() {
          fill();
          for_each_pixel_overlapping(50, [](int x) { squares[x] = limit_word(word(x), 0); });
          std::printf("%d %d", sum_pixels(100, [](int x) { return squares[x]; }),
                      vectorised([] { return CAMSIM_DONE_BY_AVX2(0) + 7; }));
        }""", "-Werror")
    assert run("./user").stdout == f"{sum(x * x for x in range(50, 100))} 7"


def test_a_use_of_avx2_hpp_gets_a_warning_and_works():
    compiler = build_for_old_paths("""
        #include <cstdio>
        #include "models/imaging/avx2.hpp"
        int main() { camsim::imaging::for_the_rest(2, 5, [](int x) { std::printf("%d", x); }); }""")
    assert "-Wdeprecated-declarations" in compiler.stderr
    assert run("./user").stdout == "234"
