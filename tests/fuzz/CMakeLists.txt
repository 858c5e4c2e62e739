# One program holds every target: a libFuzzer in the `fuzz` preset, and otherwise a plain one that
# replays the kept cases.
add_executable(camsim_fuzz)
camsim_settings(camsim_fuzz)
camsim_unit(camsim_fuzz . support)
target_link_libraries(camsim_fuzz PRIVATE camsim_linux ZLIB::ZLIB PkgConfig::Zip)

if(CAMSIM_FUZZ)
  target_compile_definitions(camsim_fuzz PRIVATE CAMSIM_LIBFUZZER)
  target_link_options(camsim_fuzz PRIVATE -fsanitize=fuzzer)
  return()
endif()

target_compile_options(camsim_fuzz PRIVATE -O0)
add_custom_target(test_fuzz DEPENDS camsim_fuzz)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS targets.txt)
file(STRINGS targets.txt targets REGEX "^[a-z]")
foreach(target IN LISTS targets)
  string(REGEX REPLACE "/.*" "" name ${target})
  add_test(NAME fuzz/${target} COMMAND camsim_fuzz ${CMAKE_CURRENT_SOURCE_DIR}/cases/${name})
  set_tests_properties(fuzz/${target} PROPERTIES
    ENVIRONMENT CAMSIM_FUZZ_TARGET=${target} TIMEOUT 600 LABELS fuzz)
endforeach()
