// The signals of counter.v, dumped by SystemC's own tracer.
#include <systemc>

int sc_main(int /*argc*/, char* /*argv*/[]) {
  using namespace sc_core;
  sc_signal<sc_dt::sc_uint<4>> count("count");
  sc_signal<bool> hd("HD");
  sc_signal<sc_dt::sc_logic> floating("floating");
  sc_trace_file* file = sc_create_vcd_trace_file("dump");
  sc_trace(file, count, "count");
  sc_trace(file, hd, "HD");
  sc_trace(file, floating, "floating");
  for (int n = 0; n < 16; ++n) {
    count = n;
    hd = n % 4 != 0;
    floating = n >= 8 ? sc_dt::SC_LOGIC_Z : sc_dt::SC_LOGIC_0;
    sc_start(100, SC_NS);
  }
  sc_close_vcd_trace_file(file);
  return 0;
}
