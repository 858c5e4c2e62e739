#include "sim/host/clock/vdso.hpp"

#include <elf.h>
#include <fcntl.h>
#include <seccomp.h>
#include <sys/auxv.h>

#include <algorithm>
#include <csignal>
#include <map>
#include <span>

#include "sim/base/error.hpp"
#include "sim/host/system/diagnosis.hpp"
#include "sim/host/system/process_memory.hpp"
#include "sim/host/system/processes.hpp"
#include "sim/host/system/tracee.hpp"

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

/// 0 if it has none, or hides it.
std::uint64_t vdso_address(int thread) {
  for (const MemoryRegion& region : memory_regions(thread)) {
    if (region.name == "[vdso]") return region.start;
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

bool VdsoPatch::is_in(int thread, std::uint64_t base) const {
  return std::ranges::all_of(pieces_, [&](const Piece& piece) {
    std::string found(piece.code.size(), '\0');
    return read_memory(thread, base + piece.offset, found.data(), found.size()) &&
           found == piece.code;
  });
}

bool VdsoPatch::write_through_proc(int thread, std::uint64_t base) const {
  const Descriptor memory(open(fmt::format("/proc/{}/mem", thread).c_str(), O_WRONLY | O_CLOEXEC));
  return std::ranges::all_of(pieces_, [&](const Piece& piece) {
    return pwrite(memory.get(), piece.code.data(), piece.code.size(),
                  static_cast<off_t>(base + piece.offset)) == std::ssize(piece.code);
  });
}

bool VdsoPatch::apply(int thread, const std::function<void()>& release) const {
  if (pieces_.empty()) return false;
  const auto fail_unless_killed = [thread](const std::string& cause) {
    if (is_ending(thread)) return false;
    kill(thread, SIGKILL);  // Its call would fail without us, and it would give a false cause.
    fail("{}", cause);
  };
  const std::uint64_t base = vdso_address(thread);
  if (base == 0) return is_memory_closed(thread) && fail_unless_killed(why_closed(thread));
  if (is_in(thread, base)) return false;
  if (write_through_proc(thread, base)) return true;

  Tracee tracee(thread);
  if (!tracee) return fail_unless_killed(why_no_forced_write(thread, errno));
  if (release) release();
  for (const auto& [offset, code] : pieces_) {
    if (tracee.write(base + offset, code)) continue;
    return fail_unless_killed(
        fmt::format("this kernel lets not even a tracer change a program's clock functions ({})",
                    std::strerror(errno)));
  }
  return true;
}

}  // namespace camsim
