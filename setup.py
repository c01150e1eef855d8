"""Has CMake build the native module and the programs. With BECC_BUILD_DIR, it reuses that build folder."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pybind11
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.install import install

ROOT = Path(__file__).resolve().parent
SCRATCH = ROOT / "build-wheel"
BUILD = Path(os.environ.get("BECC_BUILD_DIR", SCRATCH / "cmake")).resolve()
PROGRAMS = ["becc", "berun", "besolve", "becheck", "fzn-becc"]


def cmake(*arguments: str | Path) -> None:
    subprocess.run(["cmake", *arguments], check=True)


class BuildWithCMake(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        # Not a virtual environment's link, which the build folder may outlive.
        options = ["-DBECC_PYTHON=ON", f"-DPython3_EXECUTABLE={Path(sys.executable).resolve()}"]
        if not (BUILD / "CMakeCache.txt").exists():
            options += ["-DBUILD_TESTING=OFF", f"-Dpybind11_DIR={pybind11.get_cmake_dir()}"]
        cmake("-S", ROOT, "-B", BUILD, *options)
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", str(len(os.sched_getaffinity(0))))
        cmake("--build", BUILD, "--parallel", jobs, "--target", "becc_python", *PROGRAMS)
        package = Path(self.get_ext_fullpath(extension.name)).parent
        cmake("--install", BUILD, "--strip", "--component", "python", "--prefix", package.resolve())


class InstallWithPrograms(install):  # type: ignore[misc]
    """The programs go in as they are: a launcher written in Python would take longer than many of their runs."""

    def run(self) -> None:
        super().run()
        stage = SCRATCH / "stage"
        shutil.rmtree(stage, ignore_errors=True)
        cmake("--install", BUILD, "--strip", "--component", "programs", "--prefix", stage)
        shutil.copytree(stage / "bin", self.install_scripts, dirs_exist_ok=True)
        shutil.copytree(stage / "share", Path(self.install_data, "share"), dirs_exist_ok=True)


setup(
    version=re.findall(r"project\(becc VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
    ext_modules=[Extension("becc._core", sources=[])],
    cmdclass={"build_ext": BuildWithCMake, "install": InstallWithPrograms},
    options={"build": {"build_base": SCRATCH.name}},
)
