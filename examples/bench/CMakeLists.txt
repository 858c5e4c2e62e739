# A SystemC bench of your own, with camsim's models in it. Copy this folder to start one.
cmake_minimum_required(VERSION 3.22...3.27)
project(shutter_bench LANGUAGES C CXX)

set(CAMSIM_GIT_URL "" CACHE STRING "Fetch camsim from here, instead of finding an installed one")
set(CAMSIM_GIT_TAG main CACHE STRING "The branch, tag or commit to fetch")

if(CAMSIM_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(camsim GIT_REPOSITORY ${CAMSIM_GIT_URL} GIT_TAG ${CAMSIM_GIT_TAG})
  set(CAMSIM_BUILD_COMMAND OFF)
  FetchContent_MakeAvailable(camsim)
elseif(NOT TARGET camsim::models)
  find_package(camsim 0.1 REQUIRED)
endif()

find_package(verilator REQUIRED)
add_library(auto_shutter STATIC)
verilate(auto_shutter SYSTEMC SOURCES auto_shutter.v)
# The models bring SystemC, with the settings that all of its users must share.
target_link_libraries(auto_shutter PUBLIC camsim::models)

add_executable(shutter_bench shutter_bench.cpp)
target_link_libraries(shutter_bench PRIVATE auto_shutter camsim::models)
