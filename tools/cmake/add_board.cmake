# camsim_add_board(FUNCTION SOURCE...) builds a board as the plug-in FUNCTION.camsim, which camsim
# finds through CAMSIM_BOARD_PATH. One of the sources defines `camsim::BoardType FUNCTION()`, outside
# any namespace. The target is called FUNCTION too, and may be given further libraries and options.
function(camsim_add_board function)
  if(NOT function MATCHES "^[A-Za-z_][A-Za-z0-9_]*$" OR NOT ARGN)
    message(FATAL_ERROR
      "camsim_add_board takes the name of the C++ function that returns the BoardType, and sources")
  endif()
  get_target_property(systemc PkgConfig::SystemC INTERFACE_LINK_LIBRARIES)
  if(systemc MATCHES "libsystemc[^;]*[.]a(;|$)")
    message(FATAL_ERROR "A board must share camsim's kernel, so SystemC has to be a shared library")
  endif()

  get_target_property(release camsim::board CAMSIM_RELEASE)
  get_target_property(build camsim::board CAMSIM_BUILD)
  set(entry ${CMAKE_CURRENT_BINARY_DIR}/${function}_entry.cpp)
  configure_file(${CMAKE_CURRENT_FUNCTION_LIST_DIR}/plugin_entry.cpp.in ${entry} @ONLY)
  set_source_files_properties(${entry} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

  add_library(${function} MODULE ${ARGN} ${entry})
  target_link_libraries(${function} PRIVATE camsim::board)
  # Descriptions leave out what a board lacks. Contraction would let the CPU decide a rounding.
  target_compile_options(${function} PRIVATE -Wno-missing-field-initializers -ffp-contract=off)
  # The plug-in keeps its copy of the models to itself, and only the parts that it uses.
  target_link_options(${function} PRIVATE LINKER:--exclude-libs,ALL,--gc-sections,-Bsymbolic)
  if(NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize=") # Clang leaves a sanitizer's symbols to the program.
    target_link_options(${function} PRIVATE LINKER:--no-undefined)
  endif()
  set_target_properties(${function} PROPERTIES PREFIX "" SUFFIX .camsim)
endfunction()
