// One line for each board, in the order of `camsim list`: the function that gives its BoardType.
CAMSIM_BOARD(cxd1261_board)
CAMSIM_BOARD(ss11x_board)
CAMSIM_BOARD(mb86s02_board)
CAMSIM_BOARD(mcb100_board)
CAMSIM_BOARD(ccb_ex37_board)
CAMSIM_BOARD(lone_ccd)
