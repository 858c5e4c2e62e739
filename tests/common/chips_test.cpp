#include <algorithm>
#include <set>

#include "models/ccb_ex37/ccb_ex37.hpp"
#include "models/common/i2c_eeprom.hpp"
#include "models/common/rules.hpp"
#include "models/cxd1261/cxd1261.hpp"
#include "models/cxd4103/cxd4103.hpp"
#include "models/mb86s02/mb86s02.hpp"
#include "models/mcb100/mcb100.hpp"
#include "sim/simulation/kernel.hpp"
#include "tests/support/catch.hpp"

using namespace camsim;

namespace {

const ListedRule lens_cap{"bench.lens-cap", "take it off"};

/// A bench without a board, which keeps "CHIP RULE" for each report.
struct ChipBench {
  ChipBench(const ChipBench&) = delete;
  ChipBench() = default;
  ~ChipBench() { set_report_handler(former); }

  Kernel kernel;
  Kernel::Scope scope{kernel};
  std::vector<std::string> reports;
  ReportHandler former = set_report_handler([this](const Report& report) {
    reports.push_back(std::string(report.chip) + " " +
                      std::string(report.broken != nullptr ? report.broken->name : "note"));
  });
};

void add_processes(const std::vector<sc_core::sc_object*>& objects,
                   std::vector<const sc_core::sc_object*>& processes) {
  for (const sc_core::sc_object* object : objects) {
    if (std::string_view(object->kind()).ends_with("_process")) processes.push_back(object);
    add_processes(object->get_child_objects(), processes);
  }
}

}  // namespace

TEST_CASE("listed_rules has camsim's rules and the program's, each once and in order") {
  std::vector<std::string_view> names;
  for (const Rule& rule : listed_rules()) names.push_back(rule.name);
  CHECK(std::ranges::is_sorted(names));
  for (const char* name : {"bench.lens-cap", "ccb-ex37.checksum", "cxd1261.data-hold",
                           "cxd4103.timeout", "eeprom.page-overrun", "mb86s02.scl-rate",
                           "mcb100.baud-rate", "register.reserved", "serial.word-format"}) {
    INFO(name);
    CHECK(std::ranges::count(names, name) == 1);
  }
}

TEST_CASE_METHOD(ChipBench, "a report from a chip's process names that chip") {
  Cxd4103 left("left"), right("right");
  Wire left_reset("left_reset", true), right_in("right_in", true);
  left.XRST(left_reset);
  right.SI(right_in);
  sc_core::sc_start(to_kernel(1ms));
  for (Wire* wire : {&right_in, &left_reset}) {
    wire->write(false);
    sc_core::sc_start(to_kernel(wire == &right_in ? Time(52us) : 100ns));
    wire->write(true);
    sc_core::sc_start(to_kernel(1ms));
  }
  CHECK(reports ==
        std::vector<std::string>{"right cxd4103.not-listening", "left cxd4103.reset-width"});
}

TEST_CASE_METHOD(ChipBench, "a report names its chip when the caller is outside that chip") {
  // Somebody wants the digital video, which is not on the pins: each frame gives a note.
  const auto viewer = [](const imaging::Picture&) {};
  Cxd4103 left("left"), right("right");
  left.video().add(imaging::stream_form, 0s, viewer);
  right.video().add(imaging::stream_form, 0s, viewer);
  std::set<std::string> from_outside;
  // In steps shorter than a line, a frame's end is worked out for us before the chip wakes at VD.
  for (int n = 0; n < 4000; ++n) {
    sc_core::sc_start(to_kernel(20us));
    reports.clear();
    left.outputs().catch_up();
    right.ccd_volts();
    from_outside.insert(reports.begin(), reports.end());
  }
  CHECK(from_outside == std::set<std::string>{"left note", "right note"});
}

TEST_CASE_METHOD(ChipBench, "the chips have no threads, and each of their processes has a name") {
  EepromCells cells(Ak6480a::size);
  const CcbEx37 block("block");
  const Cxd1261 generator("generator");
  const Cxd4103 dsp("dsp");
  const Mb86s02 sensor("sensor");
  const Mcb100 camera("camera");
  const Ak6480a serial_eeprom("serial_eeprom", cells);
  const I2cEeprom i2c_eeprom("i2c_eeprom", cells);
  std::vector<const sc_core::sc_object*> processes;
  add_processes(sc_core::sc_get_top_level_objects(), processes);
  CHECK(processes.size() > 50);
  for (const sc_core::sc_object* process : processes) {
    INFO(process->name());
    CHECK(process->kind() == std::string("sc_method_process"));
    CHECK(!std::string_view(process->basename()).starts_with("method_p"));
  }
}
