add_executable(mb86s02_firmware mb86s02_firmware.c)
target_link_libraries(mb86s02_firmware PRIVATE camsim_client)
target_compile_options(mb86s02_firmware PRIVATE -Wall -Wextra -Wshadow)

# Projects of their own, which tests build against the installed camsim. Here the linters see them.
add_subdirectory(device)
camsim_settings(grey_card_board)
add_subdirectory(bench EXCLUDE_FROM_ALL)
camsim_generated_code(auto_shutter)
# CMake reruns after Verilator does, so a link to the models would have them built before CMake
# could notice that one of their files has gone. Their settings are enough.
set_target_properties(auto_shutter PROPERTIES LINK_LIBRARIES "" INTERFACE_LINK_LIBRARIES "")
target_include_directories(auto_shutter PRIVATE
  $<TARGET_PROPERTY:camsim_models,INTERFACE_INCLUDE_DIRECTORIES>)
target_compile_definitions(auto_shutter PRIVATE
  $<TARGET_PROPERTY:camsim_models,INTERFACE_COMPILE_DEFINITIONS>)
