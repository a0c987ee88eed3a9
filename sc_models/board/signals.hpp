// SPDX-License-Identifier: MIT
// Turns the host's signals into an orderly end of the run, so that its files are finished.
#pragma once

#include <functional>

namespace seg286 {

// From now on Ctrl-C, SIGTERM and SIGHUP are only noted, and a closed pipe or a file that outgrows its limit
// is an error of the write.
void catch_signals();
// Throws RunError with status 128 + signal if one has been noted.
void throw_if_signalled();

// From now on SIGIO breaks into any wait, and throw_if_signalled() then calls `action`, though never from
// within it. That is how a debugger gets a word in while the guest waits for the host. Empty for no action.
void call_on_sigio(std::function<void()> action);

}  // namespace seg286
