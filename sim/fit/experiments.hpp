// Runs of a board with some of its numbers changed, which is how the fit learns what each does.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <span>

#include "models/common/constants.hpp"
#include "sim/fit/pattern.hpp"
#include "sim/simulation/board_options.hpp"

namespace camsim {
class Simulation;
}

namespace camsim::fit {

/// The numbers that differ from those of the starting profile.
using Changes = std::map<std::string, int>;

struct ModelPin {
  enum class Kind {
    framed,  ///< It is the same in every frame.
    pixel,   ///< It runs at the pixels' rate, and is the same in every line.
    gated,   ///< The light decides which lines have its pulse, as with a shutter.
    other    ///< A bus, video data, or a pin that does not repeat.
  };

  std::string name;
  int bit;
  Kind kind;
  bool is_input;
  bool moves = false;           ///< Once the board has started.
  bool moves_at_start = false;  ///< In the frames before that.
  std::string why_other = {};
};

class Experiments {
 public:
  /// Runs the board in the dark and in bright light, to sort its pins.
  explicit Experiments(BoardOptions options);

  const std::string& board() const { return options_.board; }
  const std::vector<ModelPin>& pins() const { return pins_; }
  /// All but the switches, with their starting values.
  const std::vector<Constant>& numbers() const { return numbers_; }
  bool is_register(const Constant& number) const;
  static int value_of(const Constant& number, const Changes& changes);
  /// `changes` with one number set, which may take it back to its starting value.
  static Changes with(Changes changes, const Constant& number, int value);

  const Raster& raster() const { return raster_; }
  /// In seconds.
  double clock() const { return 1 / raster_.clock.hertz(); }
  double line() const { return clock() * raster_.clocks_per_line; }
  double frame() const { return line() * raster_.lines_per_frame; }
  int fields_per_frame() const { return raster_.fields_per_frame; }

  /// The pattern of the pins with these indices; the others have no edges in it. Null if the board
  /// refuses the numbers, or they change the length of its lines or frames. Runs are remembered.
  const Pattern* pattern(const Changes& changes, const std::vector<std::size_t>& pins);
  /// The times at which a pin rises while the board starts.
  std::vector<double> rises_at_start(const Changes& changes, std::size_t pin) const;

  /// Those `candidates` for which `shows` is true when they are changed by a step. Most numbers do
  /// nothing, so they are tried in groups, and a group is halved only if it shows.
  static std::vector<const Constant*> those_that_show(
      std::span<const Constant* const> candidates, const Changes& from,
      const std::function<bool(const Changes&, bool alone)>& shows);
  /// 1 or -1, whichever stays in the number's range; 0 if neither does.
  static int step_from(int value, const Constant& number);

 private:
  /// For each frame, the trains of all pins.
  using Survey = std::vector<Pattern>;

  void list_pins(Simulation& simulation);
  Survey survey(const BoardOptions& options) const;
  void sort_pins(const Survey& dark, const Survey& bright);
  BoardOptions options_for(const Changes& changes, const char* lux = nullptr) const;
  Time start_of_frame(int frame) const;
  Pattern record(Simulation& simulation, const std::vector<std::size_t>& pins, Time length) const;
  Pattern observe(Simulation& simulation, const std::vector<std::size_t>& pins) const;

  BoardOptions options_;
  Raster raster_{};
  std::vector<ModelPin> pins_;
  std::vector<Constant> numbers_;
  std::vector<std::string> registers_;
  bool has_light_ = false;
  int frames_to_survey_ = 0;
  int first_steady_frame_ = 1;
  int first_gated_frame_ = 1;
  std::map<std::pair<Changes, std::vector<std::size_t>>, std::optional<Pattern>> patterns_;
};

}  // namespace camsim::fit
