add_executable(mb86s02_firmware mb86s02_firmware.c)
target_link_libraries(mb86s02_firmware PRIVATE camsim_client)
target_compile_options(mb86s02_firmware PRIVATE -Wall -Wextra -Wshadow)
