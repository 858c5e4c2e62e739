// The board's CCD and amplifier, which are worked out only when somebody looks. They trail the chip
// on copies of its generator, so that a late watcher finds the charge that earlier pulses have
// left.
//
// Faulty vertical clocks can trap charge for ever, and a late watcher cannot afford all of the
// past. Under such a fault a second CCD starts at fixed times, and relieves the first one shift
// later, so that every watcher's CCD has had the same pulses.
#pragma once

#include <array>
#include <deque>
#include <memory>
#include <optional>

#include "models/cxd1261/generator.hpp"
#include "models/imaging/mono_camera.hpp"
#include "sim/boards/drive/outside_drive.hpp"
#include "sim/boards/drive/pulse_faults.hpp"

namespace camsim {

class TrailingCamera {
 public:
  /// Call `restart` before changing any of these.
  struct Fitting {
    PulseFaults faults;
    bool charge_level = false;
    bool mosaic = false;
  } fitting;

  /// With `outside`, that drives the CCD in place of the generator.
  TrailingCamera(Constants& constants, imaging::World& world, imaging::VideoOutput& video,
                 OutsideDrive* outside);

  /// The generator as it stands now. Call it after each change, and before any of the following.
  void follow(const cxd1261::Generator& generator);

  /// Works out all that has happened so far.
  void catch_up();
  /// From now on it is a new CCD.
  void restart();
  /// Call before the scene or anything else that keeps no history changes.
  void before_change();

  double gamma() const { return gamma_; }
  void set_gamma(double gamma);

  imaging::CcdType ccd_type(const cxd1261::Generator& generator) const;
  /// These two are what the CCD got, which a fault makes differ from what the chip gave.
  std::array<Time, 2> exposure_starts();
  Time exposure();

 private:
  /// The generator, as it runs from one time until the next course begins.
  struct Course {
    Time start;
    cxd1261::Generator generator;
  };

  struct Ccd {
    explicit Ccd(const cxd1261::Generator& generator) : origin(generator) {}

    cxd1261::Generator origin;  // Owns the schedule that the camera was made for.
    std::optional<imaging::MonoCamera> camera;
    std::optional<FaultyWiring> wiring;
  };

  bool always_follows() const { return video_.wanted() || outside_ != nullptr; }
  /// The CCD's readout or shutter pulses are not the generator's.
  bool exposes_otherwise() const;
  PinMask pins() const;
  /// False with `ccd.memory: 0`, which starts the CCD when it is first watched.
  bool remembers() const { return longest_memory_ > 0s; }
  bool works_in_shifts() const;
  Time shift() const;
  /// The first of the pulses that the CCD in use has had, for a watcher that comes now.
  Time remembered_from() const;
  void skip_to(Time time);
  void drop_past_courses();
  void drop_camera();
  std::unique_ptr<Ccd> make_ccd(const cxd1261::Generator& generator) const;
  void change_shift(const cxd1261::Generator& generator);
  void play(Time until);

  imaging::World& world_;
  imaging::VideoOutput& video_;
  OutsideDrive* outside_;
  imaging::CcdPhysics physics_;
  Time longest_memory_;
  cxd1261::OldBehaviour old_;
  double gamma_ = 1;

  std::deque<Course> courses_;
  Time position_{};  // How far the camera has got.
  std::array<Time, 2> starts_at_restart_{};
  std::unique_ptr<Ccd> ccd_;
  std::unique_ptr<Ccd> relief_;  // Muted until it takes over.
  std::vector<Sample> samples_;
};

}  // namespace camsim
