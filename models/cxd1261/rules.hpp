// What the CXD1261 asks of its host.
#pragma once

#include "models/common/rules.hpp"

namespace camsim::cxd1261 {
namespace rule {

inline constexpr Rule clock_setup{"cxd1261.clock-setup",
                                  "raise ED0 later after the last rise of ED1"};
inline constexpr Rule data_hold{"cxd1261.data-hold", "keep ED2 steady for longer after ED1 rises"};
inline constexpr Rule data_setup{"cxd1261.data-setup", "change ED2 earlier before ED1 rises"};
inline constexpr Rule htsg_with_ext{"cxd1261.htsg-with-ext", "keep HTSG low while EXT is high"};
inline constexpr Rule load_value{"cxd1261.load-value",
                                 "send a load value from the datasheet's range"};
inline constexpr Rule low_speed_frame_readout{
    "cxd1261.low-speed-frame-readout", "use field readout (D2 low) with the low-speed shutter"};
inline constexpr Rule reset_width{"cxd1261.reset-width",
                                  "hold HR low for 0.35 us and VR for 64 us"};
inline constexpr Rule strobe_setup{"cxd1261.strobe-setup", "raise ED1 later after ED0 has risen"};
inline constexpr Rule strobe_width{"cxd1261.strobe-width", "hold ED0 low for 20 ns to 50 us"};

}  // namespace rule

/// All of the rules above. Those that several chips share are in `shared_rules.hpp`.
inline constexpr Rule rules[] = {
    rule::clock_setup,   rule::data_hold,    rule::data_setup,
    rule::htsg_with_ext, rule::load_value,   rule::low_speed_frame_readout,
    rule::reset_width,   rule::strobe_setup, rule::strobe_width};

}  // namespace camsim::cxd1261
