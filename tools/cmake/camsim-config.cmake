# find_package(camsim) defines camsim::models, camsim::client, camsim::library (libcamsim) and the
# command, camsim::camsim.
# With COMPONENTS that leave out `models`, it needs neither SystemC nor fmt.
include(CMakeFindDependencyMacro)

if(NOT camsim_FIND_COMPONENTS OR "models" IN_LIST camsim_FIND_COMPONENTS)
  find_dependency(fmt)
  find_dependency(PkgConfig)
  pkg_check_modules(SystemC QUIET IMPORTED_TARGET systemc)
  if(NOT SystemC_FOUND)
    set(camsim_FOUND FALSE)
    set(camsim_NOT_FOUND_MESSAGE "camsim's models need SystemC, which pkg-config does not find")
    return()
  endif()
endif()

include(${CMAKE_CURRENT_LIST_DIR}/camsim-targets.cmake)

foreach(camsim_component IN LISTS camsim_FIND_COMPONENTS)
  if(camsim_FIND_REQUIRED_${camsim_component} AND NOT TARGET camsim::${camsim_component})
    set(camsim_FOUND FALSE)
    set(camsim_NOT_FOUND_MESSAGE "camsim has models, client, library and camsim, but no ${camsim_component}")
  endif()
endforeach()
