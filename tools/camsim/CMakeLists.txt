add_executable(camsim)
add_executable(camsim::camsim ALIAS camsim)
camsim_settings(camsim)
camsim_cold(camsim)
target_precompile_headers(camsim REUSE_FROM camsim_models)
camsim_unit(camsim .)
# Optimising CLI11 would double its compile time, and it only parses the command line.
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)
target_link_libraries(camsim PRIVATE camsim_sim CLI11::CLI11)
file(RELATIVE_PATH libraries ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
target_compile_definitions(camsim PRIVATE
  CAMSIM_VERSION="${PROJECT_VERSION}" CAMSIM_LIBRARIES_FROM_COMMAND="${libraries}")
add_dependencies(camsim camsim_vpi)
set_target_properties(camsim PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
