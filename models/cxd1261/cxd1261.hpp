// Sony CXD1261AR: sync and timing generator for 760H monochrome CCDs, EIA and CCIR.
//
//   mode      D1 D2 EXT                     sync      HD VD FLD SYNC CBLK
//   shutter   ENB PS ED0 ED1 ED2 TRIG       vertical  XV1-XV4 XSG1 XSG2 XSUB
//   resets    HR VR HTSG                    clamps    CLP1-CLP4 PBLK
//   clock     CKIN                          pixel     CL H1 H2 RG SHP SHD
//
// Any pin may be left open. With CKIN open the chip runs from the crystal that D1 calls for,
// unless it is given another.
// Pin 49 appears twice: as the input VR, and as the output FLD, which reads high while EXT is.
//
// Not modelled: the oscillator cell (OSCI, OSCO), the test pins, and propagation delays.
// assumptions.hpp lists all that is ours rather than the datasheet's.
#pragma once

#include <functional>
#include <optional>

#include "models/common/chip.hpp"
#include "models/common/edge_player.hpp"
#include "models/cxd1261/generator.hpp"
#include "models/cxd1261/shutter_port.hpp"

namespace camsim {

class Cxd1261 : public Chip {
 public:
  InputPin CKIN{"CKIN", false};
  InputPin D1{"D1", false}, D2{"D2", false}, EXT{"EXT", false};
  InputPin ENB{"ENB", true}, PS{"PS", true}, TRIG{"TRIG", true};
  InputPin ED0{"ED0", true}, ED1{"ED1", true}, ED2{"ED2", true};
  InputPin HR{"HR", true}, VR{"VR", true}, HTSG{"HTSG", false};

  OutputPin HD{"HD"}, VD{"VD"}, FLD{"FLD"}, SYNC{"SYNC"}, CBLK{"CBLK"};
  OutputPin XV1{"XV1"}, XV2{"XV2"}, XV3{"XV3"}, XV4{"XV4"};
  OutputPin XSG1{"XSG1"}, XSG2{"XSG2"}, XSUB{"XSUB"};
  OutputPin CLP1{"CLP1"}, CLP2{"CLP2"}, CLP3{"CLP3"}, CLP4{"CLP4"}, PBLK{"PBLK"};
  OutputPin CL{"CL"}, H1{"H1"}, H2{"H2"}, RG{"RG"}, SHP{"SHP"}, SHD{"SHD"};

  /// If set, this is called when an input, the crystal or the power has changed what the generator
  /// will do.
  std::function<void()> on_change;

  /// `constants` lists the positions of the pulses, and may correct them.
  explicit Cxd1261(const sc_module_name& name, Constants& constants = uncorrected_constants());

  /// Returns the player of the output pins, for listeners that want them in batches.
  EdgePlayer& outputs() { return player_; }

  /// Switches the chip off and on, which starts line 1 and forgets the shutter word. It has no
  /// reset pin.
  void power_cycle();

  /// Sets the crystal that the chip runs from while CKIN is open, from the next frame. With none,
  /// it has the one that D1 calls for.
  void fit_crystal(std::optional<Frequency> crystal);

  /// Brings the counters up to now, and returns them.
  const cxd1261::Generator& generator();

 private:
  cxd1261::Inputs read_inputs() const;
  template <typename Edit>
  void change(Edit edit);
  void follow_inputs();
  void watch_strobe();
  void follow_ckin();
  void check_inputs(const cxd1261::Inputs& was);

  cxd1261::Generator generator_;
  cxd1261::ShutterPort shutter_port_;
  EdgePlayer player_{"player", generator_};
  cxd1261::Inputs inputs_;
  Tick ckin_edges_ = 0;
  std::optional<Time> hr_fell_;
  std::optional<Time> vr_fell_;
  sc_event strobe_due_;

  void end_of_elaboration() override;
};

}  // namespace camsim
