# The headers of sim that are installed, and on which every board is built: ours too.
file(GLOB camsim_board_headers CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
  sim/boards/*.hpp sim/boards/drive/*.hpp sim/boards/parts/*.hpp sim/boards/ports/*.hpp)
list(APPEND camsim_board_headers sim/base/error.hpp sim/base/numbers.hpp sim/base/text.hpp)

# A plug-in fits only a camsim that was built from the same headers, which a release number alone
# does not tell between two releases. CMake runs again whenever one of them changes.
file(GLOB_RECURSE model_headers CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} models/*.hpp)
set(digests "")
foreach(header IN LISTS camsim_board_headers model_headers)
  file(SHA256 ${PROJECT_SOURCE_DIR}/${header} digest)
  string(APPEND digests ${digest})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${header})
endforeach()
string(SHA256 digest ${digests})
string(SUBSTRING ${digest} 0 8 digest)
string(REGEX MATCH "^[0-9.]+" systemc_version ${CAMSIM_SYSTEMC})
set(camsim_build "headers ${digest}, SystemC ${systemc_version}")
