find_package(PkgConfig REQUIRED)
find_package(fmt REQUIRED)
include(${CMAKE_CURRENT_LIST_DIR}/systemc.cmake)
camsim_find_systemc()
if(NOT CAMSIM_SYSTEMC)
  message(FATAL_ERROR "pkg-config does not find SystemC; install it, or set PKG_CONFIG_PATH")
endif()
find_path(HIGHWAY_INCLUDE_DIR hwy/highway.h REQUIRED)
if(NOT CAMSIM_BUILD_COMMAND)
  return()
endif()

find_package(Threads REQUIRED)
find_package(spdlog REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(yaml-cpp REQUIRED)
find_package(PNG REQUIRED)
find_package(JPEG REQUIRED)
find_package(TIFF REQUIRED)
find_package(ZLIB REQUIRED)
find_path(ASIO_INCLUDE_DIR asio/io_context.hpp REQUIRED)
pkg_check_modules(Cfitsio REQUIRED IMPORTED_TARGET cfitsio)
pkg_check_modules(Httplib REQUIRED IMPORTED_TARGET cpp-httplib)
pkg_check_modules(LZ4 REQUIRED IMPORTED_TARGET liblz4)
pkg_check_modules(Deflate REQUIRED IMPORTED_TARGET libdeflate)
pkg_check_modules(Seccomp REQUIRED IMPORTED_TARGET libseccomp)
pkg_check_modules(Zip REQUIRED IMPORTED_TARGET libzip)

# Built with TLS, cpp-httplib's header calls OpenSSL itself, which its pkg-config file does not say.
if(Httplib_CFLAGS MATCHES CPPHTTPLIB_OPENSSL_SUPPORT)
  find_package(OpenSSL REQUIRED)
  target_link_libraries(PkgConfig::Httplib INTERFACE OpenSSL::Crypto)
endif()

# The header of IEEE 1800's VPI, which Verilator ships.
find_path(VPI_INCLUDE_DIR vpi_user.h REQUIRED
  HINTS ENV VERILATOR_ROOT PATHS ${CMAKE_PREFIX_PATH} ${CMAKE_SYSTEM_PREFIX_PATH}
  PATH_SUFFIXES share/verilator/include/vltstd include/vltstd)

# yaml-cpp 0.8 moved its target into a namespace.
if(NOT TARGET yaml-cpp::yaml-cpp)
  add_library(yaml-cpp::yaml-cpp ALIAS yaml-cpp)
endif()
