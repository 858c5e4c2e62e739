# cpack runs this when it has laid out the files. An archive gets the libraries that camsim loads,
# apart from glibc's, in the folders that install.cmake has put on the search paths.
if(CPACK_GENERATOR STREQUAL "DEB")
  return()
endif()

set(root ${CPACK_TEMPORARY_DIRECTORY})
file(GET_RUNTIME_DEPENDENCIES
  EXECUTABLES ${CPACK_CAMSIM_COMMAND} LIBRARIES ${CPACK_CAMSIM_LIBRARY}
  MODULES ${CPACK_CAMSIM_MODULES}
  PRE_EXCLUDE_REGEXES "^ld-linux" "^lib(c|dl|m|mvec|pthread|resolv|rt|util)\\.so"
  RESOLVED_DEPENDENCIES_VAR libraries)

find_program(dpkg_query dpkg-query)
foreach(library IN LISTS libraries)
  cmake_path(GET library FILENAME soname)
  file(REAL_PATH ${library} file)
  set(folder ${root}/${CPACK_CAMSIM_BUNDLED})
  if(soname MATCHES "^lib(stdc\\+\\+|gcc_s|z|crypto|ssl)\\.")
    set(folder ${root}/${CPACK_CAMSIM_COMMON})
  endif()
  file(MAKE_DIRECTORY ${folder})
  file(COPY_FILE ${file} ${folder}/${soname})

  # With /lib a link to /usr/lib, dpkg may know a file under either name.
  string(REGEX REPLACE "^/usr" "*" pattern ${file})
  execute_process(COMMAND ${dpkg_query} --search ${pattern} OUTPUT_VARIABLE owner ERROR_QUIET)
  string(REGEX MATCH "^[^:]+" package "${owner}")
  if(EXISTS /usr/share/doc/${package}/copyright)
    configure_file(/usr/share/doc/${package}/copyright
      ${root}/${CPACK_CAMSIM_LICENCES}/${soname}.txt COPYONLY)
  else()
    message(WARNING "The archive carries ${soname}, but its licence was not found")
  endif()
endforeach()

# Debian's copyright files only refer to the texts of the common licences.
if(EXISTS /usr/share/common-licenses)
  file(COPY /usr/share/common-licenses DESTINATION ${root}/${CPACK_CAMSIM_LICENCES})
endif()
