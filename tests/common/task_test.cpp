#include <memory>
#include <stdexcept>

#include "models/common/ak6480a.hpp"
#include "models/common/diagnostics.hpp"
#include "models/common/task_process.hpp"
#include "sim/simulation/kernel.hpp"
#include "tests/support/catch.hpp"

using namespace camsim;

namespace {

using Notes = std::vector<std::string>;

struct TaskBench : Module {
  TaskBench(const sc_module_name& name, std::function<Task<>(TaskBench&)> script)
      : Module(name), process("script", [this, body = std::move(script)] { return body(*this); }) {}

  using Module::on, Module::thread;
  void note(const std::string& what) { notes.push_back(what + " at " + to_string(now())); }
  void at(Time time, sc_event& event) {
    thread([=, &event] { event.notify(to_kernel(time)); });
  }

  Notes notes;
  sc_event first, second;
  TaskProcess process;
};

struct OwnKernel {
  Kernel kernel;
  Kernel::Scope scope{kernel};
};

void run_for(Time time) { sc_core::sc_start(to_kernel(time)); }

Task<int> twice(int value, Time time) {
  co_await wait_for(time);
  co_return 2 * value;
}

Task<int> at_once(int value) { co_return value; }

Task<> fail_after(Time time) {
  co_await wait_for(time);
  throw std::runtime_error("the lens fell off");
}

Task<> hold(std::shared_ptr<int> token, Time time) {
  co_await wait_for(time);
  ++*token;
}

}  // namespace

TEST_CASE_METHOD(OwnKernel, "a task waits for times, events and other tasks") {
  TaskBench bench("bench", [](TaskBench& b) -> Task<> {
    const int value = co_await twice(21, 3us);
    b.note(std::to_string(value));
    co_await wait_for(b.first);
    b.note("first");
    bool came = co_await wait_for(b.second, 2us);
    b.note(came ? "second" : "time-out");
    came = co_await wait_for(b.first | b.second, 20us);
    b.note(came ? "either" : "time-out");
    const auto delta = sc_core::sc_delta_count();
    co_await wait_for(0s);
    b.note(std::to_string(sc_core::sc_delta_count() - delta) + " delta");
  });
  bench.at(10us, bench.first);
  bench.at(15us, bench.second);
  run_for(1ms);
  CHECK(bench.notes == Notes{"42 at 3 us", "first at 10 us", "time-out at 12 us", "either at 15 us",
                             "1 delta at 15 us"});
  CHECK(sc_core::sc_find_object("bench.script") != nullptr);
}

TEST_CASE_METHOD(OwnKernel, "a task goes on after the methods of its delta cycle, like a thread") {
  std::vector<std::uint64_t> deltas;
  TaskBench bench("bench", [&](TaskBench& b) -> Task<> {
    for (;;) {
      co_await wait_for(1us);
      b.note("task");
      deltas.push_back(sc_core::sc_delta_count());
    }
  });
  // One method's time is in the kernel's queue before the task's, and the other's after it.
  for (sc_event* event : {&bench.first, &bench.second}) {
    bench.on({*event}, [&] {
      bench.note("method");
      deltas.push_back(sc_core::sc_delta_count());
    });
  }
  bench.at(2us, bench.first);
  bench.thread([&] {
    sleep_for(2500ns);
    bench.second.notify(to_kernel(500ns));
  });
  run_for(3500ns);
  REQUIRE(bench.notes == Notes{"task at 1 us", "method at 2 us", "task at 2 us", "method at 3 us",
                               "task at 3 us"});
  CHECK(deltas[1] == deltas[2]);
  CHECK(deltas[3] == deltas[4]);
}

TEST_CASE_METHOD(OwnKernel, "a reset drops a task and starts a new one at once") {
  // At 10 us, the reset comes at the very moment at which the task would go on.
  const Time time = GENERATE(4us, 10us);
  const bool from_thread = GENERATE(false, true);
  const auto token = std::make_shared<int>();
  TaskBench bench("bench", [&](TaskBench& b) -> Task<> {
    b.note("start");
    co_await hold(token, 10us);
    b.note("end");
  });
  const auto reset = [&] {
    bench.process.reset();
    bench.note("reset");
    CHECK(token.use_count() == 2);
  };
  if (from_thread) {
    bench.thread([&] {
      sc_core::wait(bench.first);
      reset();
    });
  } else {
    bench.on({bench.first}, reset);
  }
  bench.at(time, bench.first);
  run_for(1ms);
  CHECK(bench.notes == Notes{"start at 0 s", "start at " + to_string(time),
                             "reset at " + to_string(time), "end at " + to_string(time + 10us)});
  CHECK(*token == 1);
}

TEST_CASE_METHOD(OwnKernel, "a task can reset its own process, and so can others after its end") {
  int starts = 0;
  const auto inner = [&](TaskBench& b) -> Task<> {
    co_await wait_for(1us);
    if (starts == 1) b.process.reset();
  };
  TaskBench bench("bench", [&](TaskBench& b) -> Task<> {
    b.note("start " + std::to_string(++starts));
    co_await inner(b);
    b.note("end");
  });
  bench.on({bench.first}, [&] { bench.process.reset(); });
  bench.at(5us, bench.first);
  run_for(1ms);
  CHECK(bench.notes == Notes{"start 1 at 0 s", "start 2 at 1 us", "end at 2 us", "start 3 at 5 us",
                             "end at 6 us"});
}

TEST_CASE_METHOD(OwnKernel, "a task's exception reaches the task that awaits it, then the kernel") {
  TaskBench bench("bench", [](TaskBench& b) -> Task<> {
    try {
      co_await fail_after(1us);
    } catch (const std::runtime_error& error) {
      b.note(error.what());
    }
    co_await fail_after(1us);
    b.note("went on");
  });
  CHECK_THROWS_WITH(run_for(1ms), Mentions("the lens fell off"));
  CHECK(bench.notes == Notes{"the lens fell off at 1 us"});
}

TEST_CASE_METHOD(OwnKernel, "the frames of a waiting task are freed with its module") {
  const auto token = std::make_shared<int>();
  {
    const TaskBench bench("bench", [&](TaskBench&) -> Task<> { co_await hold(token, 1s); });
    run_for(1ms);
    CHECK(token.use_count() == 2);
  }
  CHECK(token.use_count() == 1);
}

TEST_CASE("tasks that never wait need no kernel, and no more stack for more of them") {
  const auto count = []() -> Task<int> {
    int sum = 0;
    for (int n = 0; n < 1'000'000; ++n) sum += co_await at_once(1);
    co_return sum;
  };
  CHECK(count().run_blocking() == 1'000'000);
}

TEST_CASE_METHOD(OwnKernel, "a thread and a task take the same time over an AK6480A") {
  EepromCells cells(Ak6480a::size);
  Ak6480a eeprom("eeprom", cells);
  Ak6480aController master("master");
  Wire select("select", true), clock("clock", true), in("in", true), out("out", true);
  eeprom.XCS(select), eeprom.SK(clock), eeprom.DI(in), eeprom.DO(out);
  master.XCS(select), master.SK(clock), master.DI(in), master.DO(out);

  TaskBench bench("bench", [&](TaskBench& b) -> Task<> {
    co_await wait_for(10ms);
    co_await master.write_word_task(300, 4321);
    const int word = co_await master.read_word_task(300);
    b.note(std::to_string(word));
  });
  bench.thread([&] {
    master.write_word(300, 1234);
    bench.note(std::to_string(master.read_word(300)));
  });
  run_for(20ms);
  // Frames of 16, 32, 16 and 32 bits at 2 us, each with 2 us more, and the 3 ms of the write.
  CHECK(bench.notes == Notes{"1234 at 3.2 ms", "4321 at 13.2 ms"});
}
