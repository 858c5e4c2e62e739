// The BT.656 byte stream, at two DCK cycles for each pixel clock (notes 10.1).
#pragma once

#include "models/cxd4103/corrections.hpp"
#include "models/cxd4103/parameters.hpp"
#include "models/imaging/output/analogue_frame.hpp"

namespace camsim::cxd4103 {

/// Writes one line of the frame, from DHD's fall.
void encode_digital_line(const Parameters& parameters, const imaging::AnalogueFrame& frame,
                         int line, Byte* bytes, const Choices& choices = {});

/// Whether the bytes from SAV to EAV are whole groups of Cb, Y, Cr and Y.
bool has_whole_groups(const Parameters& parameters, const Choices& choices);

}  // namespace camsim::cxd4103
