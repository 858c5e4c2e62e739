// Says where in the television raster a moment lies, from the falling edges of HD and VD.
#pragma once

#include <optional>
#include <string>

#include "sim/wave/readers/edges.hpp"

namespace camsim::wave {

struct Place {
  Time at{};
  int field = 0;  ///< From 1; 0 before the file's first VD.
  int line = 0;   ///< 1 is the first line that starts with or after VD's fall.
  Time line_start = never;
};

class Locator {
 public:
  /// The pins to follow, in the order that `follow` numbers them.
  static constexpr const char* pin_names[] = {"HD", "VD", "CL"};
  static constexpr int pin_count = 3;

  explicit Locator(std::optional<double> clock_hertz) : stated_hertz_(clock_hertz) {}

  /// Appends the wires of those pins, or -1 where the file has none.
  static void add_wires(const Reader& reader, std::vector<int>& wires);

  void follow(int pin, const Edge& edge);
  Place place(Time at) const { return {at, field_, line_, hd_.last}; }

  /// `never` before the first; a file that starts with HD low does not show when it fell.
  Time last_hd_fall() const { return hd_.first == never ? never : hd_.last; }

  /// As the file states it, or CL shows it, or a CXD1261 with this line period would have it.
  std::optional<double> clock_hertz() const;
  std::optional<Time> line_period() const { return hd_.period(); }
  std::optional<Time> field_period() const { return vd_.period(); }

  /// "1 clock", "2 lines" or "13 ns". Counts are used if `length` is within `slack` of one.
  std::string length(Time length, Time slack) const;
  /// "field 2, line 14", or the time where the file has no HD and VD.
  static std::string name(const Place& place);
  /// "from field 2, line 14; 212 times"
  static std::string name(const Place& first, Tick count);
  /// "field 2, line 14, clock 80 (17.5 ms)"
  std::string full_name(const Place& place) const;

 private:
  struct Beat {
    Time first = never;
    Time last = never;
    Tick intervals = 0;

    void mark(Time at);
    std::optional<Time> period() const;
  };

  std::optional<double> stated_hertz_;
  Beat hd_;
  Beat vd_;
  Beat cl_;
  int field_ = 0;
  int line_ = 0;
};

}  // namespace camsim::wave
