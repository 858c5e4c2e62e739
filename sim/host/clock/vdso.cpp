#include "sim/host/clock/vdso.hpp"

#include <elf.h>
#include <fcntl.h>
#include <seccomp.h>
#include <sys/auxv.h>

#include <csignal>
#include <map>
#include <span>

#include "sim/base/error.hpp"
#include "sim/host/exec/processes.hpp"

namespace camsim {
namespace {

std::string with_operand(char opcode, std::int32_t operand) {
  return opcode + std::string(reinterpret_cast<const char*>(&operand), sizeof operand);
}

/// mov $call, %eax; syscall; and again for as long as a signal makes it fail with EINTR; ret
std::string system_call_stub(int call) {
  return with_operand('\xB8', call) + "\x0F\x05\x83\xF8\xFC\x74\xF4\xC3";
}

std::string jump(std::uint64_t from, std::uint64_t to) {
  return with_operand('\xE9', static_cast<std::int32_t>(to - from - 5));
}

std::uint64_t vdso_address(int thread) {
  const std::string bytes = proc_file(thread, "auxv");
  for (std::size_t at = 0; at + sizeof(Elf64_auxv_t) <= bytes.size(); at += sizeof(Elf64_auxv_t)) {
    Elf64_auxv_t entry{};
    std::memcpy(&entry, &bytes[at], sizeof entry);
    if (entry.a_type == AT_SYSINFO_EHDR) return entry.a_un.a_val;
  }
  return 0;
}

}  // namespace

VdsoPatch::VdsoPatch() {
  if (seccomp_arch_native() != SCMP_ARCH_X86_64) fail("it works only on x86-64");
  const auto* image = reinterpret_cast<const char*>(getauxval(AT_SYSINFO_EHDR));
  if (image == nullptr) return;  // Then programs call the kernel anyway.
  const auto& header = *reinterpret_cast<const Elf64_Ehdr*>(image);
  const std::span sections(reinterpret_cast<const Elf64_Shdr*>(image + header.e_shoff),
                           header.e_shnum);
  const std::map<std::string_view, int> calls{{"__vdso_clock_gettime", SCMP_SYS(clock_gettime)},
                                              {"__vdso_gettimeofday", SCMP_SYS(gettimeofday)},
                                              {"__vdso_time", SCMP_SYS(time)}};
  // A function may be only a jump, so the stubs go at the unused end of the last page.
  constexpr std::uint64_t page = 4096;
  std::uint64_t room = (header.e_shoff + sections.size_bytes() + page - 1) / page * page;
  for (const Elf64_Shdr& section : sections) {
    if (section.sh_type != SHT_DYNSYM) continue;
    const char* names = image + sections[section.sh_link].sh_offset;
    for (const Elf64_Sym& symbol :
         std::span(reinterpret_cast<const Elf64_Sym*>(image + section.sh_offset),
                   section.sh_size / sizeof(Elf64_Sym))) {
      const auto call = calls.find(names + symbol.st_name);
      if (call == calls.end()) continue;
      const std::string stub = system_call_stub(call->second);
      room -= stub.size();
      pieces_.push_back({room, stub});
      pieces_.push_back({symbol.st_value, jump(symbol.st_value, room)});
    }
  }
  if (pieces_.size() != 2 * calls.size()) fail("this kernel's vDSO is not as expected");
}

bool VdsoPatch::apply(int thread) const {
  if (pieces_.empty()) return false;
  const Descriptor memory(open(fmt::format("/proc/{}/mem", thread).c_str(), O_RDWR | O_CLOEXEC));
  const int denial = errno;
  const auto base = static_cast<off_t>(vdso_address(thread));
  bool changed = false;
  for (const auto& [offset, code] : pieces_) {
    const off_t at = base + static_cast<off_t>(offset);
    std::string found(code.size(), '\0');
    if (pread(memory.get(), found.data(), found.size(), at) > 0 && found == code) continue;
    changed = true;
    if (pwrite(memory.get(), code.data(), code.size(), at) == std::ssize(code)) continue;
    const int error = memory ? errno : denial;
    if (base == 0 && error != EACCES) return false;  // It has been killed.
    const std::optional<ThreadStatus> status = ThreadStatus::of(thread);
    if (!status || status->state == 'Z' || (status->pending & signal_bit(SIGKILL)) != 0)
      return false;
    fail("cannot write to the program's memory: {}", std::strerror(error));
  }
  return changed;
}

}  // namespace camsim
