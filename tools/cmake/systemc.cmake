# camsim_find_systemc() defines PkgConfig::SystemC, with the settings that the installed library
# demands, and sets CAMSIM_SYSTEMC to a description such as "2.3.4 (201703L)". That is empty if
# there is no SystemC.
function(camsim_find_systemc)
  set(CAMSIM_SYSTEMC "" PARENT_SCOPE)
  pkg_check_modules(SystemC QUIET IMPORTED_TARGET systemc)
  if(NOT SystemC_FOUND)
    return()
  endif()

  # SystemC's headers refer to a symbol that spells the value of SC_CPLUSPLUS, so a program links
  # only if that is the C++ standard with which the library was built.
  set(symbol "sc_api_version_([0-9_]+)_cxx([0-9]+)L")
  list(GET SystemC_LINK_LIBRARIES 0 library)
  file(STRINGS ${library} found REGEX ${symbol} LIMIT_COUNT 1)
  if(NOT found MATCHES ${symbol})
    message(FATAL_ERROR "${library} does not state its C++ standard; camsim needs SystemC 2.3.2 or later")
  endif()
  string(REPLACE _ . version ${CMAKE_MATCH_1})
  set(standard ${CMAKE_MATCH_2})

  set_property(TARGET PkgConfig::SystemC APPEND PROPERTY
    INTERFACE_COMPILE_DEFINITIONS SC_CPLUSPLUS=${standard}L)
  if(standard GREATER 202002)
    set_property(TARGET PkgConfig::SystemC APPEND PROPERTY INTERFACE_COMPILE_FEATURES cxx_std_23)
  endif()
  set(CAMSIM_SYSTEMC "${version} (${standard}L)" PARENT_SCOPE)
endfunction()
