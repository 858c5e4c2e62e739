#include "tests/boards/cxd1261/reference/lockstep.hpp"

#include <algorithm>
#include <array>
#include <memory>
#include <utility>

#include "models/common/report.hpp"
#include "models/cxd1261/cxd1261.hpp"

namespace camsim::test {
namespace {

/// Scripts break the datasheet's limits on purpose; other tests hold the model to its complaints.
void ignore_reports() {
  set_report_handler([](const Report&) {});
}

class ModuleBench : public Module {
 public:
  ModuleBench(const sc_module_name& name, const Script& script, Clocking clocking)
      : Module(name), referee_(script) {
    Cxd1261& c = chip_;
    auto wire = outputs_.begin();
    for (OutputPin* pin : {&c.HD,   &c.VD,   &c.FLD,  &c.SYNC, &c.CBLK, &c.XV1,  &c.XV2,  &c.XV3,
                           &c.XV4,  &c.XSG1, &c.XSG2, &c.XSUB, &c.CLP1, &c.CLP2, &c.CLP3, &c.CLP4,
                           &c.PBLK, &c.CL,   &c.H1,   &c.H2,   &c.RG,   &c.SHP,  &c.SHD}) {
      pin->bind(*wire++);
    }
    using I = cxd1261::Inputs;
    const std::pair<InputPin*, Input> inputs[] = {
        {&c.D1, &I::D1},   {&c.D2, &I::D2},   {&c.TRIG, &I::TRIG}, {&c.ENB, &I::ENB},
        {&c.ED0, &I::ED0}, {&c.ED1, &I::ED1}, {&c.ED2, &I::ED2},   {&c.PS, &I::PS},
        {&c.HR, &I::HR},   {&c.VR, &I::VR},   {&c.HTSG, &I::HTSG}, {&c.EXT, &I::EXT}};
    for (const auto& [port, pin] : inputs) {
      inputs_.emplace_back(pin, std::make_unique<Wire>(sc_core::sc_gen_unique_name("input"),
                                                       script.at_power_on.*pin));
      port->bind(*inputs_.back().second);
    }
    if (clocking == Clocking::bench_ckin) c.CKIN.bind(ckin_);

    // The bench's own clock starts late and is well off the crystal's frequency.
    const Frequency crystal =
        script.at_power_on.D1 ? Frequency{28'375'000} : Frequency{315'000'000, 11};
    const Clock quarters =
        clocking == Clocking::own_crystal ? Clock(crystal * 2) : Clock({50'000'000}, 3us);
    thread([this, &script, quarters] { play(script, quarters); });
  }

  const Verdict& verdict() const { return referee_.verdict(); }

 private:
  void play(const Script& script, const Clock& quarters) {
    auto change = script.changes.begin();
    while (!referee_.finished()) {
      const Time start = quarters.time_of(referee_.quarter());
      sleep_for(start - now());
      ckin_.write(referee_.quarter() % 2 == 0);
      // In the edge's own delta cycle, which is the earliest that it must not sample them.
      for (; change != script.changes.end() && change->first == referee_.quarter(); ++change) {
        wire_of(change->second.pin).write(change->second.level);
      }
      // Looking so soon also finds an edge that is late by less than a quarter.
      sleep_for(Time(1));
      referee_.judge(levels());
    }
    sc_core::sc_pause();
  }

  Wire& wire_of(Input pin) {
    return *std::ranges::find_if(inputs_, [&](const auto& input) {
              return input.first == pin;
            })->second;
  }

  PinMask levels() const {
    PinMask levels = 0;
    for (int bit = 0; bit <= drive::SHD; ++bit) levels |= PinMask{outputs_[bit].read()} << bit;
    return levels;
  }

  Referee referee_;
  Cxd1261 chip_{"chip"};
  Wire ckin_;
  std::array<Wire, drive::SHD + 1> outputs_;
  std::vector<std::pair<Input, std::unique_ptr<Wire>>> inputs_;
};

}  // namespace

Verdict lockstep_logic(const Script& script) {
  ignore_reports();
  Referee referee(script);
  cxd1261::Generator generator;
  cxd1261::ShutterPort port;
  cxd1261::Inputs inputs = script.at_power_on;
  generator.power_on(0, inputs);
  while (!referee.finished()) {
    const Tick quarter = referee.quarter();
    generator.run_to(quarter / 4);
    if (!referee.judge(generator.levels(quarter))) continue;
    const cxd1261::Inputs was = std::exchange(inputs, referee.inputs());
    inputs.serial = port.follow(quarter * 17ns, was, inputs, generator.timing());
    generator.set_inputs(quarter / 4 + 1, inputs);
  }
  return referee.verdict();
}

Verdict lockstep_module(const Script& script, Clocking clocking) {
  ignore_reports();
  const ModuleBench bench("bench", script, clocking);
  sc_core::sc_start();
  return bench.verdict();
}

}  // namespace camsim::test
