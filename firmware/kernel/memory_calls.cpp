// SPDX-License-Identifier: MIT
// Hands the memory calls of the running process to syscalls/.
#include "firmware/kernel/calls.hpp"
#include "firmware/kernel/paths.hpp"
#include "firmware/kernel/scheduler.hpp"
#include "firmware/kernel/user.hpp"
#include "syscalls/breaks.hpp"
#include "syscalls/shared.hpp"

namespace seg286::kernel::calls {
namespace {

sys::Image& image() { return *current->image; }

Error sleep_if_told(Error error) { return error == Error::kMustWait ? wait_for(State::kSharedData) : error; }

}  // namespace

Error brk(Call& call) { return sys::brk(image(), call.argument[0].address(), call.reply); }

Error brkctl(Call& call) {
  const auto& [command, increment, pointer, unused] = call.argument;
  return sys::brkctl(image(), command.word, static_cast<int32_t>(increment.as_long()), pointer.high,
                     call.reply);
}

Error stkgrow(Call& call) { return sys::stkgrow(image(), call.argument[0].word, call.reply); }

Error ulimit(Call& call) {
  const auto value = static_cast<int32_t>(call.argument[1].as_long());
  return sys::ulimit(image(), call.argument[0].word, value, current->root(), call.reply);
}

Error getrlimit(Call& call) {
  sys::ResourceLimit limit{};
  const Error error = sys::getrlimit(image(), call.argument[0].word, limit);
  return failed(error) ? error : user::write(call.argument[1].address(), &limit, sizeof limit);
}

Error setrlimit(Call& call) {
  sys::ResourceLimit limit{};
  const Error error = user::read(&limit, call.argument[1].address(), sizeof limit);
  return failed(error) ? error : sys::setrlimit(image(), call.argument[0].word, limit, current->root());
}

Error getpagesize(Call& call) {
  call.reply.first = sys::settings.page_size;
  return Error::kNone;
}

Error mmap(Call& call) {
  constexpr uint16_t kProtectionWrite = 2;
  const auto& [address, length, protection, unused] = call.argument;
  return sys::shared::mmap(image(), address.as_long(), length.word, (protection.word & kProtectionWrite) != 0,
                           call.reply);
}

Error munmap(Call& call) { return sdfree(call); }

Error sdget(Call& call) {
  const auto& [path, flags, limit, mode] = call.argument;
  sys::shared::Request request{0, flags.word, limit.word, mode.word, current->user};
  const Error error = name_for_path(path.address(), request.name);
  return failed(error) ? error : sys::shared::sdget(image(), request, call.reply);
}

Error sdfree(Call& call) {
  wake(State::kSharedData);
  return sys::shared::sdfree(image(), call.argument[0].address());
}

Error sdenter(Call& call) {
  return sleep_if_told(sys::shared::sdenter(image(), call.argument[0].address(), call.argument[1].word));
}

Error sdleave(Call& call) {
  wake(State::kSharedData);
  return sys::shared::sdleave(image(), call.argument[0].address());
}

Error sdgetv(Call& call) { return sys::shared::sdgetv(image(), call.argument[0].address(), call.reply); }

Error sdwaitv(Call& call) {
  return sleep_if_told(
      sys::shared::sdwaitv(image(), call.argument[0].address(), call.argument[1].word, call.reply));
}

}  // namespace seg286::kernel::calls
