"""Earlier releases, as baselines."""

import os
from pathlib import Path

from harness import Workshop, run

COMMITS = {"0.3.0": "c086048"}
ROOT = Path(__file__).resolve().parents[2]


def released_camsim(shop: Workshop, release: str = "0.3.0") -> Path:
    """Built from git. That takes minutes, so it stays in the build folder."""
    commit = COMMITS[release]
    folder = shop.build / f"release-{commit}"
    if not (folder / "CMakeLists.txt").exists():
        folder.mkdir(exist_ok=True)
        run(["git", "-C", ROOT, "archive", "-o", shop.scratch / "release.tar", commit])
        run(["tar", "-xf", shop.scratch / "release.tar", "-C", folder])
    run(["cmake", "-S", folder, "--preset", "release", "-DCAMSIM_BUILD_TESTS=OFF"])
    run(["cmake", "--build", folder / "build", "-j", os.cpu_count() or 1, "--target", "camsim"])
    return folder / "build/camsim"
