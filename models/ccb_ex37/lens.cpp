#include "models/ccb_ex37/lens.hpp"

#include <algorithm>
#include <cmath>

namespace camsim::ccb_ex37 {
namespace {
constexpr double steps_per_dioptre = 400;
constexpr double steps_per_stop = 32;
constexpr int open_iris = spec_of(Function::iris).maximum;
constexpr double sensor_millimetres = 3.6;  // The height of a 1/3-inch CCD.
constexpr double one_row = 1.0 / 500;
}  // namespace

Lens::Lens(const Figures& figures, const Registers& registers)
    : figures_(figures), registers_(registers) {
  for (std::size_t n = 0; n < motors.size(); ++n) positions_[n] = registers.value(motors[n]);
}

void Lens::move(Time duration) {
  const int speeds[] = {figures_.zoom_speed, figures_.focus_speed, figures_.iris_speed};
  for (std::size_t n = 0; n < motors.size(); ++n) {
    const double reach = speeds[n] * to_seconds(duration);
    positions_[n] = std::clamp<double>(registers_.value(motors[n]), positions_[n] - reach,
                                       positions_[n] + reach);
  }
}

int Lens::position(Function id, int lane) const {
  const auto motor = std::ranges::find(motors, id);
  return motor == motors.end() ? registers_.value(id, lane)
                               : static_cast<int>(std::lround(positions_[motor - motors.begin()]));
}

double Lens::magnification() const {
  const int travel = std::max(registers_.hardware_limits(Function::zoom).high, 1);
  return std::pow(figures_.zoom_ratio, std::min(1.0 * position(Function::zoom) / travel, 1.0));
}

double Lens::focus_dioptres() const { return position(Function::focus) / steps_per_dioptre; }

double Lens::iris_share(int step) {
  return std::exp2(std::min(step - open_iris, 0) / steps_per_stop);
}

int Lens::iris_step(double share) {
  return open_iris + static_cast<int>(std::lround(std::log2(share) * steps_per_stop));
}

/// A thin lens spreads a point over f^2 / N for each unit of error in the reciprocal distance.
double Lens::blur_per_dioptre(double f_number) const {
  const double focal = figures_.wide_millimetres * magnification();
  return focal * focal / 1000 / f_number * std::sqrt(iris_share()) / sensor_millimetres;
}

double Lens::depth_of_focus() const {
  return steps_per_dioptre * one_row / blur_per_dioptre(open_f_number);
}

imaging::LensView Lens::view(double subject_metres, double f_number) const {
  const double blur = blur_per_dioptre(f_number) * std::abs(focus_dioptres() - 1 / subject_metres);
  return {magnification(), std::max(blur - one_row, 0.0)};  // Less than a pixel is not seen.
}

}  // namespace camsim::ccb_ex37
