// SPDX-License-Identifier: MIT
// Turns the host's signals into an orderly end of the run, so that its files are finished.
#pragma once

#include <functional>

namespace seg286 {

// From now on Ctrl-C, Ctrl-\, SIGTERM and SIGHUP are only noted, and a closed pipe or a file that outgrows
// its limit is an error of the write.
void catch_signals();
// Throws RunError with status 128 + signal if one has been noted.
void throw_if_signalled();

// While it is diverted, Ctrl-C does not end the run, but waits to be taken for the guest.
void divert_interrupt_key(bool diverted);
bool interrupt_key_waits();
bool take_interrupt_key();

// From now on SIGIO breaks into any wait, and throw_if_signalled() then calls `action`, though never from
// within it. That is how a debugger gets a word in while the guest waits for the host. Empty for no action.
void call_on_sigio(std::function<void()> action);

}  // namespace seg286
