# shellcheck shell=bash
# Sourced by the scripts beside it. Installs whichever of the named Debian packages are missing.

# shellcheck disable=SC2034
build_packages=(
  g++ cmake ninja-build pkg-config libsystemc-dev libspdlog-dev libfmt-dev libcli11-dev
  libyaml-cpp-dev nlohmann-json3-dev libasio-dev libseccomp-dev zlib1g-dev libpng-dev libjpeg-dev
  libcpp-httplib-dev libzip-dev liblz4-dev libdeflate-dev libhwy-dev libcfitsio-dev libtiff-dev
  verilator # For the VPI header.
)

[[ ${CXX-} != clang++ ]] || build_packages+=(clang)

# shellcheck disable=SC2034
test_packages=(
  catch2 librapidcheck-dev libbenchmark-dev make python3-pytest python3-serial python3-smbus2
  i2c-tools busybox-static picocom socat sigrok-cli util-linux iverilog ghdl gtkwave hacktv ffmpeg
  chromium chromium-driver python3-selenium fonts-dejavu-core python3-numpy python3-pil
  python3-setuptools python3-wheel python3-pip gpiod libserialport-dev
  python3-skimage python3-spidev python3-jsonschema python3-yaml dpkg-dev file git man-db
  gdb golang-go nodejs udev python3-pyudev python3-pyqt5.qtserialport python3-libgpiod
  python3-periphery spi-tools strace v4l-utils gstreamer1.0-tools gstreamer1.0-plugins-good
  python3-opencv simavr libsimavr-dev libelf-dev gcc-avr avr-libc arduino-core-avr
  g++-aarch64-linux-gnu qemu-user procps python3-pytest-xdist python3-astropy ghdl-mcode ghdl-llvm
  time
)

install_packages() {
  local package missing=() as_root=()
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian; make sure that you have the likes of: $*" >&2
    return
  fi
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || as_root=(sudo)
  echo "Installing ${as_root[*]:+through sudo}: ${missing[*]}" >&2
  # CI runs two of our scripts at once, and a second apt would fail where it should wait.
  flock /var/lib/apt "${as_root[@]}" apt-get update -qq
  flock /var/lib/apt "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# Debian has no cocotb 2. This puts conda-forge's into build-cocotb, and needs micromamba.
install_cocotb() {
  [[ -x build-cocotb/bin/cocotb-config ]] ||
    micromamba create --quiet --yes --prefix "$PWD/build-cocotb" --override-channels \
      --channel conda-forge 'cocotb=2' iverilog mypy
}
