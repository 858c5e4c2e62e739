# A program of the core alone. That it links shows that the core needs nothing of camsim_linux.
add_executable(camsim_core_tests)
camsim_settings(camsim_core_tests)
camsim_unit(camsim_core_tests .)
target_link_libraries(camsim_core_tests PRIVATE camsim_test_main camsim_core)
target_precompile_headers(camsim_core_tests REUSE_FROM camsim_test_bench)
target_compile_options(camsim_core_tests PRIVATE -O0)
set_source_files_properties(core_test.cpp PROPERTIES
  COMPILE_DEFINITIONS CAMSIM_SOURCE="${PROJECT_SOURCE_DIR}")
catch_discover_tests(camsim_core_tests PROPERTIES TIMEOUT 600 LABELS scenario)
