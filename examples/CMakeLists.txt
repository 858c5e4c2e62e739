add_executable(mb86s02_firmware mb86s02_firmware.c)
target_link_libraries(mb86s02_firmware PRIVATE camsim_client)
target_compile_options(mb86s02_firmware PRIVATE -Wall -Wextra -Wshadow)

# A project of its own, which a test builds against the installed camsim. Here the linters see it.
add_subdirectory(bench EXCLUDE_FROM_ALL)
camsim_generated_code(auto_shutter)
