// SPDX-License-Identifier: MIT
// A 32 MiB SDR SDRAM that throws std::logic_error at the first command that breaks a rule of its data sheet.
// It knows single words with auto precharge, which is all that the controller uses, and starts full of noise.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <unordered_map>

namespace seg286::fpga {

class SdramModel {
 public:
  // RAS#, CAS#, WE#
  enum Command : std::uint8_t { kLoadMode, kRefresh, kPrecharge, kActivate, kWrite, kRead, kStop, kNop };
  struct Lines {
    Command command;
    unsigned bank, address, mask;
    std::uint16_t data;
  };

  explicit SdramModel(double clock_hz) : period_(1e9 / clock_hz) {}

  // A rising edge of the chip's clock. Returns what the chip drives for the next.
  std::optional<std::uint16_t> edge(const Lines& lines) {
    now_ += period_;
    const bool drove = driving_;
    std::optional<std::uint16_t> output;
    output.swap(read_);
    driving_ = output.has_value();
    require(!mode_set_ || now_ - refreshed_ <= 2 * kRefreshInterval, "a refresh is overdue");
    if (lines.command == kNop) return output;
    require(now_ >= kPowerUp, "a command during power-up");
    require(now_ >= ready_, "tRFC or tMRD");
    require(lines.command != kWrite || !(drove || driving_), "a write while the chip drives the data lines");
    obey(lines);
    return output;
  }

 private:
  // In nanoseconds, of the MT48LC16M16A2-75, but the longer power-up that other makers ask for.
  static constexpr double kPowerUp = 200'000, kRefreshInterval = 64e6 / 8192;
  static constexpr double kRcd = 20, kRas = 44, kRp = 20, kRc = 66, kRfc = 66, kRrd = 15, kWr = 7.5;
  static constexpr unsigned kA10 = 0x400, kColumns = 512, kSingleWordsAtLatency2 = 0x020;

  struct Bank {
    std::optional<unsigned> row;
    double opened = -1e9;
    double idle_from = 1e18;  // Not before the first precharge.
  };

  void require(bool holds, const char* rule) const {
    if (!holds) throw std::logic_error("SDRAM at " + std::to_string(now_) + " ns: " + rule);
  }

  void require_all_idle() const {
    for (const Bank& bank : banks_) require(!bank.row && now_ >= bank.idle_from, "tRP, or a bank is open");
  }

  void obey(const Lines& lines) {
    Bank& bank = banks_.at(lines.bank);
    if (lines.command == kPrecharge) {
      require((lines.address & kA10) != 0 && !mode_set_, "a precharge that the model does not know");
      for (Bank& each : banks_) each.idle_from = now_ + kRp;
    } else if (lines.command == kRefresh) {
      require_all_idle();
      ready_ = now_ + kRfc;
      ++refreshes_;
      // One may be late, but the mean rate must hold.
      refreshed_ = mode_set_ ? std::min(now_, refreshed_ + kRefreshInterval) : now_;
    } else if (lines.command == kLoadMode) {
      require_all_idle();
      require(refreshes_ >= 8, "too few refreshes before the mode");
      require(lines.address == kSingleWordsAtLatency2 && lines.bank == 0,
              "a mode that the model does not know");
      mode_set_ = true;
      ready_ = now_ + 1.5 * period_;
    } else if (lines.command == kActivate) {
      require(mode_set_, "no mode is set");
      require(!bank.row && now_ >= bank.idle_from, "tRP, or the bank is open");
      for (const Bank& each : banks_)
        require(now_ - each.opened >= (&each == &bank ? kRc : kRrd), "tRC or tRRD");
      bank.row = lines.address;
      bank.opened = now_;
    } else {
      require(lines.command != kStop && (lines.address & kA10) != 0,
              "an access that the model does not know");
      access(bank, lines);
    }
  }

  void access(Bank& bank, const Lines& lines) {
    require(bank.row.has_value() && now_ - bank.opened >= kRcd, "tRCD, or no row is open");
    const std::uint32_t place = (bank.row.value_or(0) * 4 + lines.bank) * kColumns + lines.address % kColumns;
    std::uint16_t& word = words_.try_emplace(place, place * 0x9E3779B1U >> 16U).first->second;
    const unsigned masked = ((lines.mask & 1U) != 0 ? 0x00FF : 0) | ((lines.mask & 2U) != 0 ? 0xFF00 : 0);
    if (lines.command == kWrite) {
      word = static_cast<std::uint16_t>((word & masked) | (lines.data & ~masked));
    } else {
      read_ = word ^ masked;
    }
    const double closing = now_ + period_ + (lines.command == kWrite ? kWr : 0);
    require(closing - bank.opened >= kRas, "tRAS");
    bank.row.reset();
    bank.idle_from = closing + kRp;
  }

  double period_;
  double now_ = 0;
  double ready_ = 0;
  double refreshed_ = 0;
  unsigned refreshes_ = 0;
  bool mode_set_ = false;
  bool driving_ = false;
  std::optional<std::uint16_t> read_;
  std::array<Bank, 4> banks_{};
  std::unordered_map<std::uint32_t, std::uint16_t> words_;
};

}  // namespace seg286::fpga
