// SPDX-License-Identifier: MIT
// Start-up: the settings, the memory, the first process and its program, from the host or the serial line.
#include "firmware/kernel/clock.hpp"
#include "firmware/kernel/console.hpp"
#include "firmware/kernel/coprocessor.hpp"
#include "firmware/kernel/exec.hpp"
#include "firmware/kernel/files.hpp"
#include "firmware/kernel/host.hpp"
#include "firmware/kernel/process.hpp"
#include "firmware/kernel/serial.hpp"
#include "firmware/kernel/tables.hpp"
#include "syscalls/shared.hpp"

extern "C" seg286::sys::physical::Block __bss_end[];

namespace seg286::kernel {
namespace {

constexpr uint16_t kMostBlocks = 4096;
constexpr uint16_t kInitialFileMask = 022;
constexpr const char* kTooManyArguments = "the arguments and environment are longer than 5120 bytes";

bool page_is_ram(uint16_t page) {
  const far_ptr<volatile uint16_t> words(open_window(sys::bytes_in(page), 3).selector, 0);
  words[0] = 0x5AA5;
  words[1] = 0xC33C;
  return words[0] == 0x5AA5 && words[1] == 0xC33C;
}

// The first page from `low` on that is not RAM, or `high`.
uint16_t end_of_ram(uint16_t low, uint16_t high) {
  while (low < high) {
    const uint16_t middle = low + (high - low) / 2;
    if (page_is_ram(middle)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

uint16_t probe_memory() {
  constexpr uint16_t kRomPage = 0x7F80;
  const uint16_t end = end_of_ram(sys::pages_for(sys::kFullSegment), sys::physical::kHoleStart);
  return end < sys::physical::kHoleStart ? end : end_of_ram(sys::physical::kHoleEnd, kRomPage);
}

// The table of blocks ends the kernel's data, with an entry a page in a small machine.
void start_memory() {
  const sys::Settings& settings = sys::settings;
  const uint16_t blocks = smaller(smaller(settings.end_page, settings.memory_pages), kMostBlocks);
  const uint16_t data_bytes = low_word(physical_address(__bss_end + blocks));
  limit_kernel_data(data_bytes);
  sys::physical::start(__bss_end, blocks, sys::pages_for(data_bytes), settings.end_page,
                       settings.memory_pages);
  sys::AddressSpace::start();
  sys::shared::start();
}

// It has no memory yet.
void create_first_process() {
  Process& process = *find_free_process();
  current = &process;
  process.id = process.process_group = new_process_id();
  process.nice = kUsualNice;
  process.state = State::kReady;
  process.parent = kNoParent;
  process.file_mask = kInitialFileMask;
  process.image = &open_image();
  process.image->limits = sys::initial_limits();
}

// `terminals` has a bit for each stream that is a terminal of the host, and so goes both ways.
void open_standard_streams(FileKind kind, uint16_t terminals) {
  for (uint16_t stream = 0; stream < host::kStandardStreams; ++stream) {
    if ((terminals >> stream & 1U) != 0) {
      open_file(FileKind::kTerminal, stream, host::kReadWrite);
    } else {
      open_file(kind, stream, stream == 0 ? host::kReadOnly : host::kWriteOnly);
    }
  }
}

ProgramFile program_from_host() {
  ProgramArguments& arguments = staged_arguments;
  host::run(host::Command::kFirstArguments);
  arguments.argc = host::result(0);
  arguments.envc = host::result(1);
  arguments.bytes = host::result(2);
  open_standard_streams(FileKind::kHost, host::result(3));
  if (arguments.bytes > ProgramArguments::kMostBytes) refuse_program(kTooManyArguments);
  host::receive(near_address(arguments.strings), arguments.bytes);
  host::run(host::Command::kOpenFirstProgram);
  return ProgramFile::opened_by_host();
}

// The file goes into the first process's own space, which exec drops as it would any old image.
ProgramFile program_from_serial_line() {
  open_standard_streams(FileKind::kSerial, 0);
  serial::UploadHeader header{};
  serial::receive_header(header);
  if (header.personality >= sys::kPersonalities) refuse_program("unknown personality");
  sys::settings.personality = static_cast<sys::Personality>(header.personality);
  if (header.string_bytes > ProgramArguments::kMostBytes ||
      uint32_t{header.argc} + header.envc > header.string_bytes) {
    refuse_program(kTooManyArguments);
  }
  ProgramArguments& arguments = staged_arguments;
  arguments.argc = header.argc;
  arguments.envc = header.envc;
  arguments.bytes = header.string_bytes;
  serial::receive(near_address(arguments.strings), arguments.bytes);

  sys::AddressSpace& space = current->image->space;
  uint16_t slot = sys::kFirstSlot;
  for (uint32_t left = header.file_bytes; left != 0; ++slot) {
    const uint16_t part = low_word(smaller<uint32_t>(left, ProgramFile::kPieceBytes));
    if (failed(space.resize(slot, part, sys::Kind::kData, part)))
      refuse_program("not enough memory for the upload");
    serial::receive(open_window(sys::bytes_in(space.page(slot)), part - 1), part);
    left -= part;
  }
  if (!serial::upload_intact()) refuse_program("the upload was damaged on the line");
  return {header.file_bytes, 0, &space};
}

}  // namespace

// Runs once, in protected mode. Afterwards user_frame starts the first program.
extern "C" void boot() {
  coprocessor::detect();
  host::detect();
  if (host::present()) {
    host::run(host::Command::kSettings);
    host::receive(near_address(&sys::settings), sizeof sys::settings);
    host::run(host::Command::kClock);
    clock::epoch = host::long_result();
  } else {
    sys::settings.end_page = probe_memory();
  }
  start_memory();
  create_first_process();
  const ProgramFile file = host::present() ? program_from_host() : program_from_serial_line();
  const char* cause = nullptr;
  if (failed(execute(file, cause))) refuse_program(cause);
  clock::charge_nobody();
}

}  // namespace seg286::kernel
