#include "sim/boards/parts/drive_pin_specs.hpp"

#include "sim/boards/board.hpp"

namespace camsim {

std::vector<PinSpec> drive_pin_specs(PinMask pins) {
  std::vector<PinSpec> specs{
      line_rate("HD", drive::HD, "falls at the start of each line"),
      line_rate("VD", drive::VD, "falls at the start of each field"),
      line_rate("FLD", drive::FLD, "high in the odd field"),
      line_rate("SYNC", drive::SYNC, "composite sync, active low"),
      line_rate("CBLK", drive::CBLK, "composite blanking, active low"),
      line_rate("XV1", drive::XV1, "vertical register phase 1, inverted"),
      line_rate("XV2", drive::XV2, "vertical register phase 2, inverted"),
      line_rate("XV3", drive::XV3, "vertical register phase 3, inverted"),
      line_rate("XV4", drive::XV4, "vertical register phase 4, inverted"),
      line_rate("XSG1", drive::XSG1, "low empties every second row of photodiodes under V1"),
      line_rate("XSG2", drive::XSG2, "low empties the other rows under V3"),
      line_rate("XSUB", drive::XSUB, "low drains all photodiodes: the electronic shutter"),
      line_rate("CLP1", drive::CLP1, "clamp on the optical black of lines that have pixels"),
      line_rate("CLP2", drive::CLP2, "clamp on the dummy bits"),
      line_rate("CLP3", drive::CLP3, "clamp on the dummy bits"),
      line_rate("CLP4", drive::CLP4, "clamp on the optical black of every line"),
      line_rate("PBLK", drive::PBLK, "high while the CCD gives no pixels"),
      pixel_rate("CL", drive::CL, "the pixel clock, CKIN over 2"),
      pixel_rate("H1", drive::H1, "horizontal register phase 1; its fall delivers a pixel"),
      pixel_rate("H2", drive::H2, "horizontal register phase 2"),
      pixel_rate("RG", drive::RG, "resets the CCD's output node"),
      pixel_rate("SHP", drive::SHP, "samples the output node while it is empty"),
      pixel_rate("SHD", drive::SHD, "samples it again with the pixel's charge"),
  };
  std::erase_if(specs, [pins](const PinSpec& spec) { return !is_high(pins, spec.bit); });
  return specs;
}

}  // namespace camsim
