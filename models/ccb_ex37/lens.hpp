// The zoom lens and its three motors. The firmware sees only where the motors are.
#pragma once

#include <array>

#include "models/ccb_ex37/figures.hpp"
#include "models/ccb_ex37/registers.hpp"
#include "models/imaging/scene/optics.hpp"

namespace camsim::ccb_ex37 {

class Lens {
 public:
  static constexpr std::array motors{Function::zoom, Function::focus, Function::iris};

  Lens(const Figures& figures, const Registers& registers);

  /// Runs each motor towards its parameter for this long.
  void move(Time duration);

  /// Returns where a function's motor is now, or the parameter of a function that has no motor.
  int position(Function id, int lane = 0) const;
  bool has_arrived(Function id) const { return position(id) == registers_.value(id); }

  double magnification() const;
  double focus_dioptres() const;
  double iris_share() const { return iris_share(position(Function::iris)); }
  static double iris_share(int step);
  static int iris_step(double share);

  /// The steps of focus that blur a point by one row, by the lens's design figures.
  double depth_of_focus() const;
  imaging::LensView view(double subject_metres, double f_number) const;

  static constexpr double open_f_number = 1.8;

 private:
  double blur_per_dioptre(double f_number) const;

  const Figures& figures_;
  const Registers& registers_;
  std::array<double, motors.size()> positions_{};
};

}  // namespace camsim::ccb_ex37
