# A header that a release has installed keeps its path. Where the file has moved since, a
# forwarding header stands in for it, in the installed tree and for projects that embed camsim.

set(camsim_forwarding_folder ${PROJECT_BINARY_DIR}/generated/forwarding)

# camsim_forward_header(OLD NEW): what the header OLD declared is now reached through NEW.
function(camsim_forward_header old new)
  file(CONFIGURE OUTPUT ${camsim_forwarding_folder}/${old} CONTENT
    "// This header has moved.\n#pragma once\n\n#include \"${new}\"\n")
endfunction()

# camsim_forward_headers(FOLDER SUBFOLDER NAME...): FOLDER/NAME.hpp is now in FOLDER/SUBFOLDER.
function(camsim_forward_headers folder subfolder)
  foreach(name IN LISTS ARGN)
    camsim_forward_header(${folder}/${name}.hpp ${folder}/${subfolder}/${name}.hpp)
  endforeach()
endfunction()

camsim_forward_headers(models/imaging scene box_filter footage harbour_drawing harbour_scene
  iris_lens layer light optics resampler scene shapes world)
camsim_forward_headers(models/imaging sensor ccd_type charge_ccd charge_kernels colour_timing
  fast_ccd front_end photodiodes scan sensing vertical_register)
camsim_forward_headers(models/imaging processing assumed_aperture cast chroma_path detector
  exposure_scale luma_path metering tone_curve)
camsim_forward_headers(models/imaging output analogue_frame bt656 composite picture)
camsim_forward_headers(models/imaging kernels avx2 kernels)
camsim_forward_header(models/imaging/simd.hpp models/imaging/kernels/deprecated.hpp)
