# Needs nothing else of camsim, so a firmware project can add this folder alone.
add_library(camsim_client STATIC camsim_client.c)
add_library(camsim::client ALIAS camsim_client)
target_include_directories(camsim_client PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
target_compile_features(camsim_client PUBLIC c_std_99)
target_compile_options(camsim_client PRIVATE -Wall -Wextra -Wshadow)
