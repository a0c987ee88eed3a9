// SPDX-License-Identifier: MIT
#include "sc_models/board/signals.hpp"

#include <csignal>
#include <utility>

#include "sc_models/board/settings.hpp"

namespace seg286 {
namespace {

volatile std::sig_atomic_t noted_signal = 0;
volatile std::sig_atomic_t noted_sigio = 0;
std::function<void()> sigio_action;

volatile std::sig_atomic_t key_diverted = 0;
volatile std::sig_atomic_t key_pressed = 0;

void note_signal(int number) {
  if (number == SIGINT && key_diverted != 0) {
    key_pressed = 1;
  } else {
    noted_signal = number;
  }
}
void note_sigio(int /*number*/) { noted_sigio = 1; }

}  // namespace

void catch_signals() {
  for (const int number : {SIGINT, SIGQUIT, SIGTERM, SIGHUP}) {
    struct sigaction action{};
    sigaction(number, nullptr, &action);
    if (number == SIGHUP && action.sa_handler == SIG_IGN) continue;  // nohup
    // Without SA_RESTART, so that a read of the terminal returns.
    action = {};
    action.sa_handler = note_signal;
    sigaction(number, &action, nullptr);
  }
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

void call_on_sigio(std::function<void()> action) {
  sigio_action = std::move(action);
  struct sigaction handling{};
  handling.sa_handler = note_sigio;
  sigaction(SIGIO, &handling, nullptr);
}

void throw_if_signalled() {
  if (noted_sigio != 0 && sigio_action) {
    noted_sigio = 0;
    std::function<void()> action = std::exchange(sigio_action, nullptr);
    action();
    sigio_action = std::move(action);
  }
  const int number = noted_signal;
  if (number == 0) return;
  const bool by_key = number == SIGINT || number == SIGQUIT;
  throw RunError(exit_status::kSignal + number, by_key ? "interrupted" : "terminated by a signal");
}

void divert_interrupt_key(bool diverted) { key_diverted = diverted ? 1 : 0; }

bool interrupt_key_waits() { return key_pressed != 0; }

bool take_interrupt_key() {
  if (key_pressed == 0) return false;
  key_pressed = 0;
  return true;
}

}  // namespace seg286
