# The two libraries bring some forty more, which would slow every start of camsim by half. So they
# are in a module, which is loaded for the first FITS or TIFF file.
camsim_module(camsim_raw_files raw_files.cpp)
target_link_libraries(camsim_raw_files PRIVATE PkgConfig::Cfitsio TIFF::TIFF fmt::fmt)
foreach(user camsim camsim_library)
  add_dependencies(${user} camsim_raw_files)
  set_property(TARGET ${user} APPEND PROPERTY BUILD_RPATH $ORIGIN)
endforeach()
