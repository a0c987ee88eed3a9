// SPDX-License-Identifier: MIT
#include "testbench/vectors/evidence.hpp"

namespace seg286::vectors {
namespace {

using protection::Doubt;

enum class Basis : std::uint8_t { kManual, kAssumedState, kAssumedClocks };

struct Ground {
  Doubt doubt;
  Basis basis;
  const char* assumption;
};

// From the strongest evidence to the weakest.
constexpr std::array<Ground, static_cast<std::size_t>(Doubt::kCount)> kGrounds = {{
    {Doubt::kDoubleFault, Basis::kManual, ""},
    {Doubt::kIopl, Basis::kManual, ""},
    {Doubt::kSingleStep, Basis::kManual, ""},
    {Doubt::kOldTaskShort, Basis::kAssumedState, "the error code for an old TSS that is too short"},
    {Doubt::kShortTaskDoubleFault, Basis::kAssumedState, "a double fault after a short TSS saves no task"},
    {Doubt::kParameterBeyondStack, Basis::kAssumedState,
     "a gate's parameter beyond the old stack gives #SS(0)"},
    {Doubt::kEnterAtLimit, Basis::kAssumedState, "ENTER checks one byte at the final SP"},
    {Doubt::kPopaCut, Basis::kAssumedState, "SP stays when POPA faults after its fourth word"},
    {Doubt::kNearCallBeyondLimit, Basis::kAssumedState, "what a near CALL beyond the limit leaves below SP"},
    {Doubt::kExceptionClocks, Basis::kAssumedClocks,
     "the clocks from an exception to its first read of the IDT"},
    {Doubt::kEnterClocks, Basis::kAssumedClocks, "the clocks of ENTER's check of SP"},
    {Doubt::kNoDescriptorClocks, Basis::kAssumedClocks,
     "the clocks of a selector test that finds no descriptor"},
}};

}  // namespace

verify::Provenance provenance_of(const protection::Doubts& doubts) {
  constexpr const char* kReading = "microcode_reading";
  verify::Provenance provenance{"seg286 " SEG286_VERSION, kReading, kReading, {}};
  for (const auto& [doubt, basis, assumption] : kGrounds) {
    if (!doubts[static_cast<std::size_t>(doubt)]) continue;
    if (basis == Basis::kManual) {
      provenance.state_evidence = "intel_manual";
      continue;
    }
    if (basis == Basis::kAssumedState) provenance.state_evidence = verify::Provenance::kAssumption;
    provenance.cycle_evidence = verify::Provenance::kAssumption;
    provenance.assumptions.emplace_back(assumption);
  }
  return provenance;
}

bool assumes_state(const protection::Doubts& doubts) {
  return provenance_of(doubts).state_evidence == verify::Provenance::kAssumption;
}

}  // namespace seg286::vectors
