// SPDX-License-Identifier: MIT
// VCD from an FST file. A Verilated model writes one format only, and this spares a third build of the core.
#pragma once

#include <string>

#include "sc_models/board/output_file.hpp"

namespace seg286 {

void write_vcd(const std::string& fst_path, OutputFile& vcd);

}  // namespace seg286
