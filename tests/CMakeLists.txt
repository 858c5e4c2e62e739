find_package(Catch2 REQUIRED)
find_package(rapidcheck REQUIRED)
include(Catch)

# ctest gives each test case a process of its own, which those that use the kernel need.
add_executable(camsim_tests)
camsim_sources(camsim_tests support models sim)
target_link_libraries(camsim_tests PRIVATE camsim_sim Catch2::Catch2 rapidcheck)
target_precompile_headers(camsim_tests PRIVATE support/catch.hpp)
set_source_files_properties(support/main.cpp PROPERTIES
  SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)
# Tests compile in a third of the time this way, and the code that they test is still optimised.
target_compile_options(camsim_tests PRIVATE -O0)
catch_discover_tests(camsim_tests PROPERTIES TIMEOUT 600)

add_subdirectory(fuzz)
add_subdirectory(reference)

add_test(NAME scenarios COMMAND camsim run scenarios WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})

# Debian's own Python, which is the one that sees Debian's python3-* packages.
find_program(SYSTEM_PYTHON python3 PATHS /usr/bin NO_DEFAULT_PATH REQUIRED)
file(GLOB host_tests CONFIGURE_DEPENDS host/test_*.py)
foreach(file IN LISTS host_tests)
  get_filename_component(name ${file} NAME_WE)
  add_test(NAME host/${name} COMMAND ${SYSTEM_PYTHON} -B -m pytest -q -p no:cacheprovider ${file})
  set_tests_properties(host/${name} PROPERTIES
    ENVIRONMENT CAMSIM_BUILD=${PROJECT_BINARY_DIR} TIMEOUT 1200)
endforeach()
