// Keeps programs compiling that take `Choices` from this header.
#pragma once

#include "models/cxd4103/corrections.hpp"
