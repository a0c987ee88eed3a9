// SPDX-License-Identifier: MIT
#include "testbench/verify/outside_core.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <filesystem>
#include <optional>

#include "testbench/verify/stepped_core.hpp"

namespace seg286::verify {
namespace {

// Works out the T-states from the status pins, and holds a cycle's outputs as a board's latches do.
class OutsideCore : public Core {
 public:
  explicit OutsideCore(const CoreLibrary& library)
      : functions_(library.functions()), instance_(functions_.create(), functions_.destroy) {
    if (!instance_) throw CoreError(library.path() + ": create() gave no core");
    if (functions_.clock == nullptr) stepped_.emplace(functions_, instance_.get());
    bind(ports());
    inputs_.ready = 1;
    reset();
  }

  void tick() final {
    constexpr unsigned kResetClocks = 16;  // The data sheet asks for more than 8.
    const bool resetting = inputs_.reset != 0;
    const bool ends_cycle = resetting || (tstate() == TState::kTc && inputs_.ready != 0);
    const bool in_cycle = !ends_cycle && (tstate() == TState::kTs || tstate() == TState::kTc);
    count_clock();
    for (unsigned i = 0; i < (resetting ? kResetClocks : 1); ++i) {
      if (stepped_) {
        stepped_->clock(inputs_, outputs_);
      } else {
        functions_.clock(instance_.get(), &inputs_, &outputs_);
      }
    }
    if (in_cycle) {
      tstate_ = static_cast<uint8_t>(TState::kTc);
    } else if ((outputs_.status & 3U) != 3 && !resetting) {
      latch();
    } else {
      tstate_ = static_cast<uint8_t>(outputs_.hlda != 0 ? TState::kTh : TState::kTi);
    }
  }

  CpuState state() const final { return {}; }
  PostedWrite posted_write() const final { return {}; }
  Counters counters() const final { return counters_; }
  void clear_counters() final { counters_ = {}; }
  void write_registers(const CpuState& /*state*/) final {
    throw CoreError("the registers of an outside core cannot be set");
  }

 private:
  void latch() {
    tstate_ = static_cast<uint8_t>(TState::kTs);
    status_ = outputs_.status & 0xFU;
    address_ = outputs_.address % kAddressSpace;
    bhe_n_ = outputs_.bhe != 0 ? 0 : 1;
    lock_n_ = outputs_.lock != 0 ? 0 : 1;
    activity_ = static_cast<uint8_t>(status() == BusStatus::kHalt ? Activity::kHalted : Activity::kWork);
  }

  void count_clock() {
    ++counters_.values[counter::kClocks];
    if (tstate() == TState::kTs) ++counters_.values[counter::kBusCycles + status_];
    if (tstate() == TState::kTc && inputs_.ready == 0) ++counters_.values[counter::kWaitClocks];
    if (tstate() == TState::kTh) ++counters_.values[counter::kHoldClocks];
  }

  void bind(Ports& ports) {
    ports.reset = &inputs_.reset;
    ports.restart = &restart_;
    ports.ready = &inputs_.ready;
    ports.hold = &inputs_.hold;
    ports.intr = &inputs_.intr;
    ports.nmi = &inputs_.nmi;
    ports.busy = &inputs_.busy;
    ports.error = &inputs_.error;
    ports.pereq = &inputs_.pereq;
    ports.rdata = &inputs_.data;
    ports.tstate = &tstate_;
    ports.status = &status_;
    ports.addr = &address_;
    ports.bhe_n = &bhe_n_;
    ports.lock_n = &lock_n_;
    ports.wdata = &outputs_.data;
    ports.hlda = &outputs_.hlda;
    ports.peack = &outputs_.peack;
    ports.activity = &activity_;
    ports.length = ports.segment = ports.vector = ports.cpl = ports.bus_cpl = ports.bus_system = &kNoByte;
    ports.events = ports.ip = ports.offset = ports.error_code = ports.upc = &kNoWord;
    ports.descriptor = &kNoAddress;
    ports.selected_counter = &kNoCount;
  }

  static constexpr uint8_t kNoByte = 0;
  static constexpr uint16_t kNoWord = 0;
  static constexpr uint32_t kNoAddress = 0;
  static constexpr uint64_t kNoCount = 0;

  const seg286_core& functions_;
  std::unique_ptr<void, void (*)(void*)> instance_;
  std::optional<SteppedCore> stepped_;
  seg286_inputs inputs_{};
  seg286_outputs outputs_{};
  uint8_t restart_ = 0;
  uint8_t tstate_ = 0;
  uint8_t status_ = SEG286_PASSIVE;
  uint8_t bhe_n_ = 1;
  uint8_t lock_n_ = 1;
  uint8_t activity_ = 0;
  uint32_t address_ = 0;
  Counters counters_;
};

}  // namespace

CoreLibrary::CoreLibrary(std::string path) : path_(std::move(path)) {
  const auto refuse = [&](const std::string& why) { throw CoreError(fmt::format("{}: {}", path_, why)); };
  std::error_code error;
  if (!std::filesystem::exists(path_, error)) throw CoreError(path_ + ": no such file", true);
  if (!std::filesystem::is_regular_file(path_, error)) refuse("it is not a shared library");
  void* handle = dlopen(std::filesystem::absolute(path_).c_str(), RTLD_NOW | RTLD_LOCAL);
  if (handle == nullptr) refuse(fmt::format("it cannot be loaded as a shared library: {}", dlerror()));
  const auto describe =
      reinterpret_cast<decltype(&seg286_describe_core)>(dlsym(handle, "seg286_describe_core"));
  if (describe == nullptr) refuse("it does not define seg286_describe_core(); see seg286_core.h");
  functions_ = describe();
  if (functions_ == nullptr) throw CoreError(path_ + ": seg286_describe_core() returned nothing");
  if (functions_->version != SEG286_CORE_VERSION) {
    refuse(fmt::format("it is for version {} of seg286_core.h, not {}", functions_->version,
                       int{SEG286_CORE_VERSION}));
  }
  if (functions_->create == nullptr || functions_->destroy == nullptr)
    refuse("it lacks create() or destroy()");
  if (functions_->clock != nullptr) return;
  if (functions_->reset == nullptr || functions_->step == nullptr)
    refuse("it gives neither clock(), nor reset() and step()");
  if (claims(SEG286_CLAIM_CYCLE)) refuse("it claims every clock, but has no clock()");
}

std::unique_ptr<Core> make_outside_core(const CoreLibrary& library) {
  return std::make_unique<OutsideCore>(library);
}

}  // namespace seg286::verify
