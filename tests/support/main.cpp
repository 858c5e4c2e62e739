#define CATCH_CONFIG_RUNNER
#include <cstdlib>

#include "tests/support/catch.hpp"

extern "C" int sc_main(int argc, char* argv[]) { return Catch::Session().run(argc, argv); }

int main(int argc, char* argv[]) {
  setenv("RC_PARAMS", "seed=1261 max_success=300", 0);
  return sc_main(argc, argv);
}
