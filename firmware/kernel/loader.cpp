// SPDX-License-Identifier: MIT
// Checks the header and the whole segment table before it takes any memory, then loads the segments, with
// the near one last so that it has room to grow.
#include "firmware/kernel/loader.hpp"

#include "firmware/kernel/entry_block.hpp"
#include "firmware/kernel/tables.hpp"
#include "syscalls/xout_records.hpp"

namespace seg286::kernel {
namespace {

namespace xout = sys::xout;
using sys::kFullSegment;

constexpr uint16_t kDefaultStackBytes = 4096;
constexpr uint16_t kBytesAboveStrings = 8;
constexpr uint16_t kStartFlags = 0x0242;

constexpr const char* kCut = "the file is cut short";
constexpr const char* kBadIteration = "damaged x.out: bad iterated data";
constexpr const char* kNoRoom = "not enough memory for the program";

// What a file is, by its first word.
const char* foreign_format(uint16_t magic) {
  switch (magic) {
    case 0x457F:
      return "an ELF file, not a Xenix 286 x.out";
    case 0x5A4D:
      return "a DOS or Windows program, not a Xenix 286 x.out";
    case 0x2123:
      return "a script, not a Xenix 286 x.out";
    default:
      return "not an x.out file: bad magic number";
  }
}

// Null if the header is that of a program for this kernel.
const char* fault_in_header(const xout::Header& header) {
  if (header.cpu == xout::kCpu386) return "a 386 x.out, not one for the 286";
  const bool new_8086 =
      header.cpu == xout::kCpu8086 && (header.environment & xout::kVersion) == xout::kVersion;
  if (header.cpu != xout::kCpu286 && header.cpu != xout::kCpu286Virtual && !new_8086) {
    return "an x.out for another CPU type";
  }
  if (header.extension_bytes < xout::kLeastExtension || (header.environment & xout::kSegmented) == 0) {
    return "an x.out with no segment table";
  }
  if (header.system != xout::kXenix) return "an x.out for another operating system";
  if ((header.environment & xout::kExecutable) == 0) return "an x.out that is not executable";
  if ((header.environment & xout::kStandAlone) != 0) return "a stand-alone x.out";
  if (header.table_bytes > sys::kMaxSlots * uint32_t{sizeof(xout::Segment)}) {
    return "damaged x.out: the segment table is too large";
  }
  return nullptr;
}

bool is_loaded(const xout::Segment& segment) {
  return (segment.type == xout::kText || segment.type == xout::kData) &&
         (segment.attributes & xout::kMemoryImage) != 0;
}

const char* fault_in_segment(const xout::Segment& segment) {
  if (sys::slot_of(segment.selector) < sys::kFirstSlot) return "damaged x.out: a segment has a bad selector";
  if ((segment.attributes & xout::k32Bit) != 0) return "an x.out with a 32-bit segment";
  if (segment.memory_bytes > kFullSegment) return "damaged x.out: a segment is larger than 64 KiB";
  // One byte more is padding to a whole word.
  if ((segment.attributes & xout::kIterated) == 0 &&
      segment.file_bytes > ((segment.memory_bytes + 1) & ~1UL)) {
    return "damaged x.out: a segment is larger in the file than in memory";
  }
  return nullptr;
}

class Loader {
 public:
  Loader(const ProgramFile& file, const ProgramArguments& arguments, sys::Image& image, LoadResult& result)
      : file_(file), arguments_(arguments), image_(image), result_(result) {}

  Error load() {
    if (!read_header() || !survey() || !lay_out() || !load_far_segments() ||
        !load_segment(near_segment_, image_.stack_top) || !check_entry()) {
      return error_;
    }
    patch_entry_block();
    build_stack();
    result_.environment = header_.environment;
    result_.system_v =
        (header_.environment & xout::kVersion) == xout::kVersion && header_.system_version >= xout::kSystemV;
    return Error::kNone;
  }

 private:
  bool refuse(const char* cause, Error error = Error::kNotExecutable) {
    result_.cause = cause;
    error_ = error;
    return false;
  }

  bool accept_unless(const char* cause) { return cause == nullptr || refuse(cause); }

  [[nodiscard]] uint32_t address_of(uint16_t slot) const { return sys::bytes_in(image_.space.page(slot)); }
  [[nodiscard]] uint16_t segment_count() const {
    return low_word(header_.table_bytes / sizeof(xout::Segment));
  }
  [[nodiscard]] uint16_t pointer_bytes() const { return image_.large_data ? 4 : 2; }

  bool read_segment(uint16_t index, xout::Segment& segment) {
    return file_.read(header_.table_position + index * uint32_t{sizeof segment}, segment) || refuse(kCut);
  }

  bool read_header() {
    uint16_t magic = 0;
    if (!file_.read(0, magic)) return refuse(file_.size == 0 ? "the file is empty" : kCut);
    if (magic != xout::kMagic) return refuse(foreign_format(magic));
    if (!file_.read(0, header_)) return refuse(kCut);
    return accept_unless(fault_in_header(header_)) &&
           (file_.holds(header_.table_position, header_.table_bytes) || refuse(kCut));
  }

  // Checks every segment, and finds the near one and the last.
  bool survey() {
    for (uint16_t index = 0; index < segment_count(); ++index) {
      xout::Segment segment;
      if (!read_segment(index, segment)) return false;
      // The table of a stripped program may still list what lay beyond its end.
      const bool in_file = is_loaded(segment) || (segment.type != 0 && segment.position < file_.size);
      if (is_loaded(segment) && !accept_unless(fault_in_segment(segment))) return false;
      if (in_file && segment.file_bytes != 0 && !file_.holds(segment.position, segment.file_bytes)) {
        return refuse(kCut);
      }
      if (is_loaded(segment)) note(segment);
    }
    if (image_.near == 0) return refuse("damaged x.out: no data segment");
    return last_text_ < image_.near || refuse("damaged x.out: text selectors must lie below data selectors");
  }

  void note(const xout::Segment& segment) {
    const uint16_t slot = sys::slot_of(segment.selector);
    if (segment.type == xout::kText) {
      if (slot > last_text_) last_text_ = slot;
      return;
    }
    image_.raise_last(slot);
    if (image_.near != 0 && slot > image_.near) return;
    if (slot == image_.near) repeated_near_ = true;
    image_.near = slot;
    near_segment_ = segment;
  }

  // The near segment holds data, bss, stack and arguments, in that order.
  bool lay_out() {
    image_.large_data = (header_.environment & xout::kLargeData) != 0;
    const uint32_t stack =
        (header_.environment & xout::kFixedStack) != 0 ? header_.stack_bytes : kDefaultStackBytes;
    const uint16_t string_bytes = (arguments_.bytes + 1) & ~1U;
    const uint16_t list_bytes = pointer_bytes() * (arguments_.argc + arguments_.envc);
    const uint32_t floor = (near_segment_.memory_bytes + 1) & ~1UL;
    const uint16_t stack_pages = sys::pages_for(smaller(stack, 2 * kFullSegment) + string_bytes + list_bytes);
    if (sys::pages_for(floor) + stack_pages > sys::pages_for(kFullSegment)) {
      return refuse("data, stack and arguments do not fit in 64 KiB", Error::kNoMemory);
    }
    const uint16_t top = low_word(smaller(floor + sys::bytes_in(stack_pages), kFullSegment - 1));
    const uint16_t below_strings = list_bytes + 2 * pointer_bytes() + sizeof(uint16_t);
    if (top < kBytesAboveStrings + string_bytes + below_strings) {
      return refuse("the stack is too small for the arguments", Error::kNoMemory);
    }
    image_.stack_floor = low_word(floor);
    image_.near_floor = image_.stack_top = top;
    strings_ = top - kBytesAboveStrings - string_bytes;

    const uint16_t near = sys::selector_of(image_.near);
    Frame& start = result_.start;
    start = {};
    start.ds = start.es = start.ss = start.bx = start.dx = near;
    start.ax = top;
    start.sp = strings_ - below_strings;
    start.cs = header_.entry_selector;
    start.ip = low_word(header_.entry);
    start.flags = kStartFlags;
    return true;
  }

  bool load_far_segments() {
    constexpr const char* kRepeated = "damaged x.out: two segments have one selector";
    if (repeated_near_) return refuse(kRepeated);
    for (uint16_t index = 0; index < segment_count(); ++index) {
      xout::Segment segment;
      if (!read_segment(index, segment)) return false;
      const uint16_t slot = sys::slot_of(segment.selector);
      if (!is_loaded(segment) || slot == image_.near) continue;
      if (!image_.space.empty(slot)) return refuse(kRepeated);
      if (!load_segment(segment, segment.memory_bytes)) return false;
      if (segment.type == xout::kText) {
        image_.text_pages += sys::pages_for(segment.memory_bytes);
      } else if (slot > image_.far_floor_slot && segment.memory_bytes != 0) {
        image_.far_floor_slot = slot;
        image_.far_floor = segment.memory_bytes;
      }
    }
    return true;
  }

  bool load_segment(const xout::Segment& segment, uint32_t size) {
    const uint16_t slot = sys::slot_of(segment.selector);
    const bool iterated = (segment.attributes & xout::kIterated) != 0;
    const uint32_t filled = iterated ? 0 : smaller(segment.file_bytes, segment.memory_bytes);
    const sys::Kind kind = segment.type == xout::kText ? sys::Kind::kText : sys::Kind::kData;
    if (failed(image_.space.resize(slot, size, kind, filled))) return refuse(kNoRoom, Error::kNoMemory);
    if (iterated) return expand(segment, address_of(slot));
    return filled == 0 || file_.read(segment.position, address_of(slot), filled) || refuse(kCut);
  }

  bool expand(const xout::Segment& segment, uint32_t base) {
    // Records may overlap, but not so much that loading takes for ever.
    uint32_t budget = 4 * kFullSegment;
    const uint32_t end = segment.position + segment.file_bytes;
    for (uint32_t position = segment.position; position != end;) {
      xout::Iteration record;
      if (end - position < sizeof record || !file_.read(position, record)) return refuse(kBadIteration);
      position += sizeof record;
      if (record.bytes > end - position || record.offset > segment.memory_bytes) return refuse(kBadIteration);
      const uint32_t room = smaller(segment.memory_bytes - record.offset, budget);
      if (record.bytes != 0 && record.repeats > room / record.bytes) return refuse(kBadIteration);
      const uint32_t total = record.bytes * record.repeats;
      if (total >= budget) return refuse(kBadIteration);
      budget -= total + 1;
      const uint32_t target = base + record.offset;
      if (total != 0 && !file_.read(position, target, record.bytes)) return refuse(kCut);
      position += record.bytes;
      // Each copy doubles what is there.
      for (uint32_t done = record.bytes; done < total; done *= 2) {
        copy_physical(target + done, target, low_word(smaller(done, total - done)));
      }
    }
    return true;
  }

  bool check_entry() {
    if (last_text_ == 0 && (header_.environment & xout::kSplit) == 0 && image_.near != sys::kFirstSlot) {
      image_.space.execute_from(image_.near);
    }
    // Only text lies below the near segment. The entry's high word, if it has one, repeats the selector.
    const uint16_t slot = sys::slot_of(header_.entry_selector);
    const uint16_t high = high_word(header_.entry);
    return (slot < image_.near && low_word(header_.entry) < image_.space.size(slot) &&
            (high == 0 || high == header_.entry_selector)) ||
           refuse("damaged x.out: the entry point is outside the text");
  }

  void patch_entry_block() {
    const uint16_t slot = sys::slot_of(header_.entry_selector);
    const uint16_t entry = low_word(header_.entry);
    if (image_.space.size(slot) - entry >= entry_block::kBytes) entry_block::patch(address_of(slot) + entry);
  }

  // From SP up: argc, the argument pointers, a null one, the environment's, a null one, the strings.
  void build_stack() {
    const uint16_t window = open_window(address_of(image_.near), image_.stack_top - 1).selector;
    copy_bytes({strings_, window}, near_address(arguments_.strings), arguments_.bytes);
    far_ptr<uint16_t> word(window, result_.start.sp);
    *word++ = arguments_.argc;
    uint16_t offset = 0;
    for (uint16_t index = 0; index < arguments_.argc + arguments_.envc + 2; ++index) {
      const bool null = index == arguments_.argc || index == arguments_.argc + arguments_.envc + 1;
      *word++ = null ? 0 : strings_ + offset;
      if (image_.large_data) *word++ = null ? 0 : result_.start.ds;
      if (null) continue;
      while (offset < arguments_.bytes && arguments_.strings[offset] != '\0') ++offset;
      ++offset;
    }
  }

  const ProgramFile& file_;
  const ProgramArguments& arguments_;
  sys::Image& image_;
  LoadResult& result_;
  Error error_ = Error::kNone;
  xout::Header header_{};
  xout::Segment near_segment_{};
  uint16_t last_text_ = 0;
  bool repeated_near_ = false;
  uint16_t strings_ = 0;
};

}  // namespace

Error load(const ProgramFile& file, const ProgramArguments& arguments, sys::Image& image,
           LoadResult& result) {
  return Loader(file, arguments, image, result).load();
}

}  // namespace seg286::kernel
