# shellcheck shell=bash
# shellcheck disable=SC2034 # the lists are for the scripts that source this file
# Shared by the set-up scripts: the Debian packages, how to get them, and how to build.

root=$(cd -P "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${BECC_BUILD_DIR:-$root/build}

build_packages=(g++ make cmake pkgconf libpugixml-dev libboost-program-options-dev libxxhash-dev
  liblzma-dev zlib1g-dev libbz2-dev libutf8proc-dev libnauty2-dev libminizip-dev)
test_packages=(libgtest-dev coinor-libclp-dev python3 python3-dev python3-pybind11 python3-matplotlib python3-pandas parallel minizinc)
sanitizer_packages=(clang-16 libclang-rt-16-dev)
sanitizer_options=(-DCMAKE_CXX_COMPILER=clang++-16 -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_FLAGS=-O1
  "-DBECC_SANITIZE=address,undefined" -DBECC_CHECKED=ON -DBUILD_TESTING=ON)

# Installs those of the named packages that are missing. Where it cannot, it names them and goes on:
# they may be there under other names, and CMake will say if not.
install_packages() {
  local package missing=() as_root=()
  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "There is no apt here. You need your system's equivalents of: $*" >&2
    return
  fi
  for package in "$@"; do
    [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  ((EUID == 0)) || as_root=(sudo)
  echo "Installing ${missing[*]}" >&2
  if ! { "${as_root[@]}" apt-get update -qq &&
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"; } >&2; then
    echo "Could not install them. As root, run: apt-get install ${missing[*]}" >&2
  fi
}

# build_in FOLDER [CMAKE_OPTION...]
build_in() {
  local folder=$1
  shift
  cmake -S "$root" -B "$folder" "$@" >&2
  cmake --build "$folder" --parallel "$(getconf _NPROCESSORS_ONLN)" >&2
}

# Builds without the tests, unless the folder is already set up for them.
build_programs() {
  if [[ -f $build/CMakeCache.txt ]]; then
    build_in "$build"
  else
    build_in "$build" -DBUILD_TESTING=OFF
  fi
}
