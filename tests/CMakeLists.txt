find_package(Catch2 REQUIRED)
find_package(rapidcheck REQUIRED)
include(Catch)
# Debian's own Python, which is the one that sees Debian's python3-* packages.
find_program(SYSTEM_PYTHON python3 PATHS /usr/bin NO_DEFAULT_PATH REQUIRED)

add_library(camsim_test_main OBJECT support/main.cpp)
target_include_directories(camsim_test_main PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(camsim_test_main PUBLIC Catch2::Catch2 rapidcheck)
# Tests compile in a third of the time this way, and the code that they test is still optimised.
target_compile_options(camsim_test_main PRIVATE -O0)

add_library(camsim_test_bench STATIC support/bench.cpp)
camsim_settings(camsim_test_bench)
target_link_libraries(camsim_test_bench PUBLIC camsim_linux Catch2::Catch2 rapidcheck)
target_precompile_headers(camsim_test_bench PRIVATE ${camsim_precompiled_headers} support/catch.hpp)
target_compile_options(camsim_test_bench PRIVATE -O0)

# camsim_test_area(FOLDER [TARGET...]) takes the folder's Catch2 cases and pytest files. They get
# the folder as their label, and the target test_NAME builds all that they need.
function(camsim_test_area folder)
  get_filename_component(area ${folder} NAME)
  add_custom_target(test_${area})
  add_dependencies(test_${area} camsim ${ARGN})

  file(GLOB cases CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(cases)
    add_executable(camsim_${area}_tests)
    camsim_settings(camsim_${area}_tests)
    camsim_unit(camsim_${area}_tests ${folder})
    target_link_libraries(camsim_${area}_tests PRIVATE camsim_test_main camsim_test_bench)
    target_precompile_headers(camsim_${area}_tests REUSE_FROM camsim_test_bench)
    target_compile_options(camsim_${area}_tests PRIVATE -O0)
    add_dependencies(test_${area} camsim_${area}_tests)
    # ctest gives each case a process of its own, which those that use the kernel need.
    catch_discover_tests(camsim_${area}_tests PROPERTIES TIMEOUT 600 LABELS ${folder})
  endif()

  # This only ends a hang. Under the sanitizers, a CCD's transfers take 14 times as long.
  set(most_seconds 1200)
  if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=")
    set(most_seconds 3600)
  endif()
  file(GLOB files CONFIGURE_DEPENDS ${folder}/test_*.py)
  foreach(file IN LISTS files)
    get_filename_component(name ${file} NAME_WE)
    add_test(NAME ${folder}/${name}
      COMMAND ${SYSTEM_PYTHON} -B -m pytest -q -p no:cacheprovider ${file})
    set_tests_properties(${folder}/${name} PROPERTIES
      ENVIRONMENT CAMSIM_BUILD=${PROJECT_BINARY_DIR} TIMEOUT ${most_seconds} LABELS ${folder})
  endforeach()
endfunction()

add_subdirectory(fuzz)
add_subdirectory(scenario/core)
add_subdirectory(boards/cxd1261/reference)

camsim_test_area(boards/ccb_ex37)
camsim_test_area(boards/cxd1261 camsim_lockstep_tests)
camsim_test_area(boards/mb86s02)
camsim_test_area(boards/mcb100)
camsim_test_area(boards/ss11x)
camsim_test_area(captures grey_card_board)
camsim_test_area(ccd)
camsim_test_area(common)
camsim_test_area(cosim camsim_client camsim_manual)
target_link_libraries(camsim_cosim_tests PRIVATE camsim::library)
camsim_test_area(explore)
camsim_test_area(host mb86s02_firmware)
add_executable(camsim_kernel_check imaging/kernels/kernel_check.cpp imaging/kernels/stage_checks.cpp
  ../models/imaging/kernels/simd.cpp)
camsim_settings(camsim_kernel_check)
target_link_libraries(camsim_kernel_check PRIVATE $<TARGET_FILE:camsim_models>) # Without SystemC.
add_dependencies(camsim_kernel_check camsim_models)
camsim_test_area(imaging camsim_kernel_check)
camsim_test_area(input)
camsim_test_area(lab)
camsim_add_board(mistaken_board product/plugin/mistaken_board.cpp)
camsim_settings(mistaken_board)
target_compile_options(mistaken_board PRIVATE -O0)
camsim_test_area(product camsim_client camsim_manual grey_card_board mistaken_board mb86s02_firmware)
camsim_test_area(scenario camsim_core_tests)
camsim_test_area(suites)
camsim_test_area(wave)

# The shipped scenarios are tests of their board, and the lessons and exercises of the lab.
file(GLOB shipped CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/scenarios/*)
foreach(folder IN LISTS shipped)
  string(REGEX REPLACE "scenarios/(lessons|exercises)" "lab" label ${folder})
  string(REPLACE "scenarios/" "boards/" label ${label})
  string(REPLACE "-" "_" label ${label})
  add_test(NAME ${folder} COMMAND camsim run ${folder} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${folder} PROPERTIES LABELS ${label})
endforeach()
