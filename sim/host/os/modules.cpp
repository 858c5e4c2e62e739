#include "sim/host/os/modules.hpp"

#include <dlfcn.h>

#include "sim/base/error.hpp"

namespace camsim {

void* function_in_module(const char* file, const char* function, std::string_view consequence) {
  // The run path of the command or of libcamsim has the modules' folder.
  void* module = dlopen(file, RTLD_NOW | RTLD_LOCAL);
  void* address = module != nullptr ? dlsym(module, function) : nullptr;
  if (address == nullptr) fail("{}: {}", consequence, dlerror());
  return address;
}

}  // namespace camsim
