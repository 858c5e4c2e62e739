#include "models/cxd1261/timing.hpp"

namespace camsim::cxd1261 {
namespace {

struct TimingRow {
  const char* name;
  int Timing::*member;
  int eia;
  int ccir;
  Origin origin;
  const char* description;
  int minimum = 0;
  int maximum = 907;
};

using enum Origin;
using T = Timing;

// clang-format off
constexpr TimingRow timing_rows[] = {
  {"line_clocks", &T::line_clocks, 910, 908, derived, "clocks in a line"},
  {"hd_width", &T::hd_width, 91, 91, assumed, "clocks for which HD is low"},
  {"vd_half_lines", &T::vd_half_lines, 18, 15, assumed, "half lines for which VD is low", 1, 100},
  {"blanking_width", &T::blanking_width, 156, 171, assumed, "clock at which CBLK rises; it falls with HD"},
  {"sync_start", &T::sync_start, 22, 23, assumed, "clock at which SYNC falls"},
  {"sync_width", &T::sync_width, 67, 67, assumed, "clocks in a line sync pulse"},
  {"equalising_width", &T::equalising_width, 33, 33, assumed, "clocks in an equalising pulse"},
  {"broad_width", &T::broad_width, 388, 387, assumed, "clocks in a broad pulse"},
  {"pause_start", &T::pause_start, 40, 40, assumed, "clock at which H1 and H2 come to rest"},
  {"pause_width", &T::pause_width, 77, 91, derived, "clocks for which H1 and H2 rest"},
  {"transfer_start", &T::transfer_start, 47, 50, assumed, "clock of the first of eight XV edges"},
  {"transfer_step", &T::transfer_step, 9, 10, assumed, "clocks between XV edges"},
  {"xsub_fall", &T::xsub_fall, 56, 56, assumed, "clock at which XSUB falls", 1},
  {"xsub_rise", &T::xsub_rise, 80, 80, assumed, "clock at which XSUB rises"},
  {"black_clamp_start", &T::black_clamp_start, 8, 8, assumed, "clock at which CLP1 and CLP4 rise"},
  {"black_clamp_end", &T::black_clamp_end, 34, 34, assumed, "clock at which CLP1 and CLP4 fall"},
  {"dummy_clamp_start", &T::dummy_clamp_start, 120, 134, assumed, "clock at which CLP2 and CLP3 rise"},
  {"dummy_clamp_end", &T::dummy_clamp_end, 136, 150, assumed, "clock at which CLP2 and CLP3 fall"},
  {"odd_readout_line", &T::odd_readout_line, 11, 14, assumed, "line of the odd field's XSG pulses", 2, 100},
  {"even_readout_line", &T::even_readout_line, 274, 327, assumed, "line of the even field's XSG pulses", 200, 400},
  {"xsg_fall", &T::xsg_fall, 578, 585, assumed, "clock at which XSG1 and XSG2 fall", 1},
  {"xsg_width", &T::xsg_width, 36, 36, assumed, "clocks for which XSG1 and XSG2 are low"},
  {"xsg_margin", &T::xsg_margin, 3, 3, assumed, "clocks between XSG and the nearest XV edges"},
  {"lines_with_pixels", &T::lines_with_pixels, 255, 299, assumed, "lines after a readout that PBLK and CLP1 treat as having pixels", 1, 311},
  {"no_speed_load", &T::no_speed_load, 0x1FE, 0x1FE, assumed, "load value of the 1/60 and 1/50 s rows", 0, 0x1FF},
  {"flickerless_load", &T::flickerless_load, 0x196, 0x149, derived, "load value of the flickerless shutter"},
  {"h_reset_lead", &T::h_reset_lead, 33, 33, derived, "clocks by which HD leads HR: 2.31 us"},
  {"h_reset_samples", &T::h_reset_samples, 5, 4, derived, "low samples that a 0.35 us HR pulse always gives"},
  {"v_reset_samples", &T::v_reset_samples, 916, 908, derived, "low samples that a 64 us VR pulse always gives"},
  {"field_judge_rise", &T::field_judge_rise, 227, 227, assumed, "clock at which the field judge pulse rises"},
  {"field_judge_fall", &T::field_judge_fall, 682, 681, assumed, "clock at which the field judge pulse falls"},
};
// clang-format on

}  // namespace

Frequency usual_crystal(const Television& television) {
  return &television == &eia ? Frequency{315'000'000, 11} : Frequency{28'375'000};
}

Timing timing_for(const Television& television, Constants& constants) {
  const bool is_eia = &television == &eia;
  Timing timing{};
  timing.television = &television;
  timing.clock = usual_crystal(television) / 2;
  for (const TimingRow& row : timing_rows) {
    timing.*row.member = constants.take({std::string(is_eia ? "eia." : "ccir.") + row.name,
                                         is_eia ? row.eia : row.ccir, row.minimum, row.maximum,
                                         row.origin, row.description});
  }
  return timing;
}

}  // namespace camsim::cxd1261
