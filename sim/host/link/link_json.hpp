// A link's requests and answers, as they cross a control socket.
#pragma once

#include <nlohmann/json.hpp>

#include "sim/host/link/board_link.hpp"
#include "sim/host/link/shared_frame.hpp"

namespace camsim {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(PinEdge, pin, level, nanoseconds)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(WatchedPin, level, clock_offset)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(SpiPart, bytes, hertz, pause_microseconds, holds)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(UartCounts, cts, dsr, sent, received, framing, parity, breaks,
                                   overruns)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(UartState, terminal, plugs, lines, unsent, counts, number,
                                   termios)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(UartRequest, kind, mask, value, termios)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(VideoSignal, present, width, height, frame_seconds, lines,
                                   pixel_aspect, full_range)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(GrabberState, signal, plugged, removals)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(SharedFrame::Label, file, width, height, has_chroma, interlaced,
                                   pixel_aspect, rate, start, damaged)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(BoardLink::Facts, board, has_i2c, has_spi, inputs, outputs,
                                   pixel_rate_pins, environment, has_video, uart, grabber)

}  // namespace camsim
