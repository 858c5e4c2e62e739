#include <algorithm>
#include <memory>

#include "sim/base/duration.hpp"
#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/host/doctor/abilities.hpp"
#include "tools/camsim/commands.hpp"
#include "tools/camsim/table.hpp"

namespace camsim::cli {
namespace {

class Doctor : public Command {
 public:
  Doctor()
      : Command({"doctor", "Try what camsim can do on this system, and say how to mend the rest",
                 "camsim doctor\ncamsim doctor nodes virtual-time"}) {
    arguments_ = {
        {"ABILITY", "",
         "serial, nodes, private-view, virtual-time, icarus or verilator; by default all. The "
         "exit status is 1 if one of the first four fails",
         &chosen_},
        {"--timeout", "T",
         "Give up on a step after this long, and on Verilator's build after six times as long; "
         "20s by default",
         &timeout_},
        {"--host", "", "Be the host program that doctor runs under exec for ABILITY", &host_}};
  }

  int run() override {
    const auto timeout = std::chrono::ceil<std::chrono::milliseconds>(
        within("--timeout", [&] { return Duration(timeout_).absolute(); }));
    const std::vector<Ability> abilities = chosen_abilities();
    if (host_) return be_host(abilities);
    int status = success;
    for (const Ability& ability : abilities) {
      const Diagnosis diagnosis = ability.attempt(timeout);
      constexpr const char* states[] = {"works", "fails", "missing"};
      print_line(fmt::format("{:16}{}", ability.title, states[static_cast<int>(diagnosis.state)]));
      if (!diagnosis.advice.empty()) print_paragraph(diagnosis.advice, "    ");
      if (ability.is_camsims_own() && diagnosis.state != Diagnosis::State::works)
        status = check_failed;
    }
    return status;
  }

 private:
  std::vector<Ability> chosen_abilities() const {
    std::vector<Ability> all = all_abilities();
    if (chosen_.empty()) return all;
    std::vector<std::string> names(all.size());
    std::ranges::transform(all, names.begin(), &Ability::name);
    std::vector<Ability> some(chosen_.size());
    std::ranges::transform(chosen_, some.begin(), [&](const std::string& name) {
      return all[choose("ability", name, names)];
    });
    return some;
  }

  static int be_host(const std::vector<Ability>& abilities) {
    if (abilities.size() != 1 || !abilities[0].is_camsims_own())
      fail("--host needs one of camsim's own abilities");
    abilities[0].host();
    return success;
  }

  std::vector<std::string> chosen_;
  std::string timeout_ = "20s";
  bool host_ = false;
};

}  // namespace

std::unique_ptr<Command> doctor_command() { return std::make_unique<Doctor>(); }

}  // namespace camsim::cli
