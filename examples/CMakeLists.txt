add_executable(mb86s02_firmware mb86s02_firmware.c)
target_link_libraries(mb86s02_firmware PRIVATE camsim_client)
target_compile_options(mb86s02_firmware PRIVATE -Wall -Wextra -Wshadow)

# The command as it would be with the example device registered, for a test of that recipe.
set(board_list ${PROJECT_SOURCE_DIR}/sim/boards/boards.inc)
file(CONFIGURE OUTPUT with_device/sim/boards/boards.inc
  CONTENT "#include \"${board_list}\"\nCAMSIM_BOARD(grey_card_board)\n")
add_executable(camsim_with_device device/grey_card_board.cpp
  ${PROJECT_SOURCE_DIR}/sim/boards/catalogue.cpp $<TARGET_OBJECTS:camsim>)
target_include_directories(camsim_with_device PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/with_device)
target_link_libraries(camsim_with_device PRIVATE camsim_linux)
target_compile_options(camsim_with_device PRIVATE -Wall -Wextra -Wshadow -Wno-missing-field-initializers)

# A project of its own, which a test builds against the installed camsim. Here the linters see it.
add_subdirectory(bench EXCLUDE_FROM_ALL)
camsim_generated_code(auto_shutter)
# CMake reruns after Verilator does, so a link to the models would have them built before CMake
# could notice that one of their files has gone. Their settings are enough.
set_target_properties(auto_shutter PROPERTIES LINK_LIBRARIES "" INTERFACE_LINK_LIBRARIES "")
target_include_directories(auto_shutter PRIVATE
  $<TARGET_PROPERTY:camsim_models,INTERFACE_INCLUDE_DIRECTORIES>)
target_compile_definitions(auto_shutter PRIVATE
  $<TARGET_PROPERTY:camsim_models,INTERFACE_COMPILE_DEFINITIONS>)
