// --strict.
#include <memory>

#include "sim/host/server.hpp"
#include "tools/camsim/live_feature.hpp"

namespace camsim::cli {
namespace {

class ReportFeature : public LiveFeature {
 public:
  std::vector<Argument> arguments() override {
    return {{"--strict", "", "Exit with 1 if the host broke a rule", &strict_}};
  }

  int judge(Server& server, int status) override {
    const bool broken = !server.simulation().reports().counts().empty();
    return strict_ && broken && status == success ? check_failed : status;
  }

 private:
  bool strict_ = false;
};

}  // namespace

std::unique_ptr<LiveFeature> report_feature() { return std::make_unique<ReportFeature>(); }

}  // namespace camsim::cli
