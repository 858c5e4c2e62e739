# A board of your own, as a plug-in. Copy this folder to start one.
cmake_minimum_required(VERSION 3.22...3.27)
project(grey_card LANGUAGES CXX)

if(NOT TARGET camsim::board)
  find_package(camsim REQUIRED)
endif()

camsim_add_board(grey_card_board board.cpp grey_card.cpp)
