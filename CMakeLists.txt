cmake_minimum_required(VERSION 3.22...3.27)
project(camsim VERSION 0.3.0 LANGUAGES C CXX)

option(CAMSIM_BUILD_COMMAND "Build the command; the models alone need only SystemC, fmt and Highway" ON)
option(CAMSIM_BUILD_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(GNUInstallDirs)
include(tools/cmake/dependencies.cmake)
include(tools/cmake/targets.cmake)

add_subdirectory(models)
add_subdirectory(tools/c)
if(NOT CAMSIM_BUILD_COMMAND)
  return()
endif()

add_subdirectory(sim)
add_subdirectory(tools/libcamsim)
add_subdirectory(tools/camsim)

if(PROJECT_IS_TOP_LEVEL)
  include(tools/cmake/install.cmake)
endif()

if(CAMSIM_BUILD_TESTS)
  enable_testing()
  include(tools/cmake/verilated.cmake)
  add_subdirectory(examples)
  add_subdirectory(tests)
  add_subdirectory(tools/benchmarks)
endif()
