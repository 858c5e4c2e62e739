// Any CCD that a sensor file describes, with its sampler and converter, and no timing generator:
// that is the user's. The inputs are the file's pins. PIXEL has the converter's code, and PIXELB
// that of a second output.
#include <bit>
#include <optional>
#include <utility>

#include "models/imaging/assumptions.hpp"
#include "models/imaging/charge/ccd_sensor.hpp"
#include "models/imaging/charge/rules.hpp"
#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/boards/ccd/sensor_choice.hpp"
#include "sim/boards/ccd/spectrograph.hpp"
#include "sim/boards/parts/world_settings.hpp"

namespace camsim {
namespace {

class LoneCcd final : public Board {
 public:
  LoneCcd(const sc_module_name& name, const BoardContext& context)
      : Board(name),
        choice_(context),
        world_({.f_number = 5.6}, imaging::ccd_wavelengths, context.seed),
        levels_(type().idle_levels()) {
    add_settings(context);
    add_probes();
    add_pins();
    describe(make_description());
  }

 private:
  struct Output {
    std::vector<Wire*> bits;
    std::vector<PinMask> on_board;
    int code = 0;
  };

  const imaging::SensorType& type() const { return choice_.type(); }

  // Only so that times can be given in lines and fields.
  static Raster nominal_raster() { return {{315'000'000, 22}, 910, 525, 2}; }

  BoardDescription make_description() {
    std::vector<BoardPin> data;
    for (const Wire* bit : outputs_.front().bits) data.push_back(pin(bit->basename()));
    const auto exposure = [this] { return to_seconds(ccd().exposure().value_or(Time())); };
    const auto signal = [this] {
      return VideoSignal::digital(nominal_raster(), type().columns.active, type().rows.active,
                                  frames_ > 0);
    };
    return {
        .raster = nominal_raster,
        .supply = {.restart = [this] { ccd_.reset(); },
                   .power = [this](bool on) { discharge(), is_on_ = on; }},
        .pins = {.video_data = data, .video_data_port = "PIXEL"},
        .video = Video{&video_, signal, imaging::planes_form | imaging::codes_form},
        .probes = {.exposure = Probe{"seconds of light in the last readout", exposure}},
        .catch_up = [this] { ccd().catch_up(now()); },
        .driven = Driven{.connect = std::bind_front(&LoneCcd::connect, this),
                         .finish = std::bind_front(&LoneCcd::finish, this),
                         .bypass = Bypass{std::bind_front(&LoneCcd::follow_ahead, this),
                                          std::bind_front(&LoneCcd::pin_levels, this),
                                          std::bind_front(&LoneCcd::update_wires, this)}},
        .figures = [this] { return choice_.figures(); },
    };
  }

  void add_pins() {
    std::vector<Trigger> triggers;
    for (const auto& [name, description, idles_high] : type().pins) {
      if (names_.find(name) != nullptr || same_name(name, "exposure") ||
          lower_case(name).starts_with("pixel"))
        fail("{}: the board has a {} of its own; give the pin another name",
             choice_.file().pins_where, name);
      Wire& wire = add_wire(name, Direction::input, description, idles_high);
      on_sensor_[pin(name).bit] = mask_of(inputs_.size());
      on_board_.push_back(mask_of(pin(name).bit));
      inputs_.push_back(&wire);
      triggers.emplace_back(wire.value_changed_event());
    }
    at_start_and_on("follow_pins", triggers, [this] { follow(); });
    for (int n = 0; n < type().output.count; ++n) {
      Output& output = outputs_.emplace_back();
      for (int bit = 0; bit < type().sampler.bits; ++bit) {
        output.bits.push_back(
            &add_wire(fmt::format("PIXEL{}{}", n == 0 ? "" : "B", bit), Direction::output,
                      n == 0 ? "the last sample" : "that of the second output", false));
        output.on_board.push_back(mask_of(pin(output.bits.back()->basename()).bit));
      }
    }
  }

  void add_settings(const BoardContext& context) {
    const auto before_change = [this] {
      if (ccd_) ccd_->catch_up(now());
      is_stale_ = true;
      world_changed_.notify(sc_core::SC_ZERO_TIME);
    };
    const auto change = [=](const Action& action) { before_change(), action(); };
    on("follow_world", {world_changed_}, [this] { ccd(); });
    add_world_settings(names_, context, world_, before_change);
    choice_.add_settings(names_, context, [this] { reset(); });
    spectrograph_.add_settings(names_, context, change);
    names_.add_number(
        "scan_line", "how far down the scene a linear sensor looks, from 0 to 1", {0, 1},
        [this] { return scan_line_; },
        [=, this](double height) { change([&] { scan_line_ = height; }); });
    names_.add_switch(
        "smear", "0: no light reaches charge on its way out, as behind a perfect shutter",
        [this] { return has_smear_; }, [=, this](bool on) { change([&] { has_smear_ = on; }); });
    names_.add_choice(
        "sampler", "what samples the output: the sensor file's pins, or an ideal double sampler",
        {"pins", "ideal"}, [this] { return is_ideal_ || !type().sampler.signal; },
        [=, this](std::size_t index) { change([&] { is_ideal_ = index == 1; }); });
  }

  void add_probes() {
    names_.add_probe("output_volts", "the output, for a sampler of your own",
                     [this] { return ccd().volts(0, now()); });
    if (type().output.count > 1) {
      names_.add_probe("output_b_volts", "the second output",
                       [this] { return ccd().volts(1, now()); });
    }
    names_.add_probe("frames", "that the samples have made",
                     [this] { return catch_up(), frames_; });
  }

  /// The sensor, which is made when it is first needed, and told of the settings that have changed.
  imaging::CcdSensor& ccd() {
    if (!ccd_) {
      ccd_.emplace(type(), world_, Sample{now(), levels_});
      ccd_->on_frame = std::bind_front(&LoneCcd::publish, this);
      is_stale_ = true;
    }
    if (std::exchange(is_stale_, false)) {
      ccd_->area().has_smear = has_smear_;
      ccd_->area().photosites().aim(scan_line_);
      ccd_->area().photosites().show_spectrum(spectrograph_.light_on(type()));
      ccd_->reader().samples_ideally = is_ideal_;
      ccd_->follow_world();
    }
    return *ccd_;
  }

  void discharge() {
    ccd_.reset();
    for (Output& output : outputs_) show(0, output);
  }

  void follow() {
    PinMask levels = 0;
    for (int bit = 0; const Wire* wire : inputs_) levels |= PinMask{wire->read()} << bit++;
    const Time at = now();
    // The levels at power-on are no edges.
    if (at == 0s || !is_on_) ccd_.reset(), levels_ = levels;
    has_been_driven_ = has_been_driven_ || levels != levels_;
    ccd().follow(at, levels_ = levels);
    show_codes();
  }

  bool follow_ahead(Time at, PinMask pins, PinMask board_levels) {
    PinMask levels = levels_;
    for (; pins != 0; pins &= pins - 1) {
      const int bit = std::countr_zero(pins);
      levels = with_level(levels, on_sensor_[bit], is_high(board_levels, bit));
    }
    if (!ccd_ || is_stale_ || !is_on_ || ccd_->may_end_frame(levels)) return false;
    has_been_driven_ = has_been_driven_ || levels != levels_;
    ccd_->follow(at, levels_ = levels);
    return true;
  }

  PinMask pin_levels() {
    PinMask levels = 0;
    const auto add = [&levels](PinMask high, const std::vector<PinMask>& on_board) {
      for (; high != 0; high &= high - 1) levels |= on_board[std::countr_zero(high)];
    };
    add(levels_, on_board_);
    for (int n = 0; const Output& output : outputs_) add(ccd_->reader().code(n++), output.on_board);
    return levels;
  }

  void update_wires() {
    for (int bit = 0; Wire * wire : inputs_) wire->write(is_high(levels_, bit++));
    show_codes();
  }

  void show_codes() {
    for (int n = 0; Output & output : outputs_) show(ccd_->reader().code(n++), output);
  }

  static void show(int code, Output& output) {
    for (unsigned changed = std::exchange(output.code, code) ^ code; changed != 0;
         changed &= changed - 1) {
      const int bit = std::countr_zero(changed);
      output.bits[bit]->write(is_high(code, bit));
    }
  }

  void connect(const std::vector<std::string>& driven) {
    PinMask open = 0;
    for (int bit = 0; const imaging::SensorType::Pin& one : type().pins)
      open = with_level(open, mask_of(bit++), !has_name(driven, one.name));
    const auto is_open = [open](const imaging::Control& control) {
      return control && (control.pins & ~open) == 0;
    };
    const imaging::SensorType::Sampler& sampler = type().sampler;
    if (is_ideal_ || (!is_open(sampler.signal) && !is_open(sampler.reference))) return;
    is_ideal_ = is_stale_ = true;
    report_note(fmt::format("the stimulus has no {}, so an ideal sampler takes each packet",
                            (is_open(sampler.signal) ? sampler.signal : sampler.reference).name));
  }

  std::string finish() {
    ccd().flush();
    if (frames_ > 0) return {};
    return has_been_driven_ ? ccd().why_no_frame() : "no pin of the sensor moves";
  }

  void publish(imaging::SensorFrame frame) {
    ++frames_;
    // A run of frames that are black for one reason gets one note, though its figures vary.
    std::string reason = frame.why_black;
    std::erase_if(reason,
                  [](char letter) { return letter == '.' || (letter >= '0' && letter <= '9'); });
    if (!reason.empty() && reason != last_reason_)
      report_note(fmt::format("frame {} is black: {}", frames_, frame.why_black));
    last_reason_ = std::move(reason);
    if (!video_.wanted()) return;
    imaging::Picture picture{.coding = imaging::Picture::Coding::grey,
                             .rate = nominal_raster().frame_rate(),
                             .start = frame.start};
    if (video_.wants(imaging::planes_form)) imaging::draw_preview(frame, picture);
    picture.codes = std::make_shared<const imaging::SensorFrame>(std::move(frame));
    video_.publish(picture);
  }

  SensorChoice choice_;
  Spectrograph spectrograph_;
  imaging::World world_;
  double scan_line_ = 0.5;
  bool has_smear_ = true;
  bool is_ideal_ = false;
  bool is_stale_ = true;
  sc_event world_changed_;

  std::optional<imaging::CcdSensor> ccd_;
  std::vector<Wire*> inputs_;
  // An input's mask among the sensor's pins, by its bit on the board; and the other way round.
  std::array<PinMask, 64> on_sensor_{};
  std::vector<PinMask> on_board_;
  std::vector<Output> outputs_;
  PinMask levels_;
  bool is_on_ = true;
  bool has_been_driven_ = false;
  imaging::VideoOutput video_;
  double frames_ = 0;
  std::string last_reason_;
};

}  // namespace

BoardType lone_ccd() {
  return {.name = "ccd",
          .summary = "A CCD with its sampler, for a timing generator of your own",
          .make = make_board<LoneCcd>,
          .assumptions = {imaging::light_assumptions, imaging::sensor_assumptions},
          .rules = {imaging::sensor_rules},
          .corrections = {imaging::sensor_corrections},
          .is_part = true};
}

}  // namespace camsim
