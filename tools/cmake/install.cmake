# What `cmake --install` copies, and the Debian package and the archive that `cpack` makes of it.
include(CMakePackageConfigHelpers)

set(data_folder ${CMAKE_INSTALL_DATADIR}/camsim)
set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/camsim)
set(generated ${PROJECT_BINARY_DIR}/generated)

set_target_properties(camsim_models PROPERTIES EXPORT_NAME models)
set_target_properties(camsim_board PROPERTIES EXPORT_NAME board
  EXPORT_PROPERTIES "CAMSIM_RELEASE;CAMSIM_BUILD")
set_target_properties(camsim_client PROPERTIES EXPORT_NAME client)
set_target_properties(camsim_library PROPERTIES EXPORT_NAME library)
install(TARGETS camsim camsim_models camsim_board camsim_client camsim_library EXPORT camsim
  INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/camsim)
install(DIRECTORY models ${camsim_forwarding_folder}/models
  DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/camsim
  FILES_MATCHING PATTERN *.hpp)
foreach(header IN LISTS camsim_board_headers)
  get_filename_component(folder ${header} DIRECTORY)
  install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/camsim/${folder})
endforeach()
install(FILES tools/c/camsim_client.h tools/libcamsim/camsim.h
  DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/camsim)
install(TARGETS camsim_vpi camsim_raw_files camsim_http_server
  DESTINATION ${CMAKE_INSTALL_LIBDIR}/camsim)
install(TARGETS camsim_ghdl DESTINATION ${CMAKE_INSTALL_LIBDIR}/camsim/vhpidirect)
install(FILES ${PROJECT_BINARY_DIR}/vhpidirect/-lcamsim_ghdl
  DESTINATION ${CMAKE_INSTALL_LIBDIR}/camsim/vhpidirect)

file(RELATIVE_PATH pc_to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
configure_file(tools/libcamsim/camsim.pc.in ${generated}/camsim.pc @ONLY)
install(FILES ${generated}/camsim.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(EXPORT camsim NAMESPACE camsim:: FILE camsim-targets.cmake DESTINATION ${config_folder})
write_basic_package_version_file(${generated}/camsim-config-version.cmake
  COMPATIBILITY AnyNewerVersion)
configure_file(tools/cmake/camsim-config.cmake.in ${generated}/camsim-config.cmake @ONLY)
install(FILES ${generated}/camsim-config.cmake ${generated}/camsim-config-version.cmake
  tools/cmake/systemc.cmake tools/cmake/add_board.cmake tools/cmake/plugin_entry.cpp.in
  DESTINATION ${config_folder})

install(DIRECTORY scenarios tools/schemas DESTINATION ${data_folder})
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DOCDIR} USE_SOURCE_PERMISSIONS
  PATTERN __pycache__ EXCLUDE REGEX "/examples/CMakeLists.txt$" EXCLUDE)
install(DIRECTORY tools/python/camsim DESTINATION ${data_folder}/python
  PATTERN __pycache__ EXCLUDE)
install(FILES README.md TYPE DOC)

# The command describes itself, so these two cannot go stale.
set(from_help ${PROJECT_SOURCE_DIR}/tools/cmake/from_help.sh)
add_custom_command(OUTPUT ${generated}/camsim.1.gz ${generated}/camsim.bash VERBATIM
  COMMAND bash ${from_help} $<TARGET_FILE:camsim> ${generated} DEPENDS camsim ${from_help})
add_custom_target(camsim_manual ALL DEPENDS ${generated}/camsim.1.gz ${generated}/camsim.bash)
install(FILES ${generated}/camsim.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${generated}/camsim.bash RENAME camsim
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

# Only the archive has these folders. The libraries that every system has are for the command alone:
# libcamsim would force those copies on its host process, which may need newer ones.
set(CPACK_CAMSIM_BUNDLED ${CMAKE_INSTALL_LIBDIR}/camsim/bundled)
set(CPACK_CAMSIM_COMMON ${CMAKE_INSTALL_LIBDIR}/camsim/bundled/command)
set(CPACK_CAMSIM_LICENCES ${CMAKE_INSTALL_DOCDIR}/licences)
file(RELATIVE_PATH bin_to_prefix ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_PREFIX})
set_property(TARGET camsim APPEND PROPERTY INSTALL_RPATH
  $ORIGIN/${bin_to_prefix}${CPACK_CAMSIM_BUNDLED} $ORIGIN/${bin_to_prefix}${CPACK_CAMSIM_COMMON}
  $ORIGIN/${bin_to_prefix}${CMAKE_INSTALL_LIBDIR}/camsim)
set_property(TARGET camsim_library APPEND PROPERTY INSTALL_RPATH
  $ORIGIN/camsim/bundled $ORIGIN/camsim)
# An RPATH, unlike a RUNPATH, also serves the libraries' own dependencies.
target_link_options(camsim PRIVATE LINKER:--disable-new-dtags)
target_link_options(camsim_library PRIVATE LINKER:--disable-new-dtags)

set(CPACK_GENERATOR TGZ)
if(EXISTS /etc/debian_version)
  list(APPEND CPACK_GENERATOR DEB)
endif()
set(CPACK_SYSTEM_NAME linux-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/bundle.cmake)
set(CPACK_CAMSIM_COMMAND ${PROJECT_BINARY_DIR}/camsim)
set(CPACK_CAMSIM_LIBRARY ${PROJECT_BINARY_DIR}/libcamsim.so)
set(CPACK_CAMSIM_MODULES
  ${PROJECT_BINARY_DIR}/camsim_raw_files.so ${PROJECT_BINARY_DIR}/camsim_http_server.so)
set(CPACK_PACKAGE_CONTACT "The camsim maintainers" CACHE STRING "The package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "cycle-accurate virtual camera")
set(CPACK_PACKAGE_DESCRIPTION
  "Models of camera chips and modules, which unmodified host programs reach
through a serial port or an I2C bus. With waveform tools, regression
scenarios, a CCD course, and the models as a SystemC library.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Only a bench that links the models, or a board of the user's own, needs these.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libsystemc-dev, libfmt-dev, pkg-config")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, ghdl, i2c-tools, iverilog, verilator")
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON) # Which also has ldconfig run.
include(CPack)
