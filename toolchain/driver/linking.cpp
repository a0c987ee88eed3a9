// SPDX-License-Identifier: MIT
#include "toolchain/driver/linking.hpp"

#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <list>

#include "support/data_dir.hpp"
#include "support/text_file.hpp"
#include "toolchain/ir/error.hpp"
#include "toolchain/ir/program.hpp"
#include "toolchain/xout/debug.hpp"

namespace seg286::driver {
namespace {

using compiler::Names;

constexpr unsigned kUsualStack = 4096;    // Xenix's default
constexpr unsigned kAssemblyStack = 256;  // for the routines that the compiler does not see
constexpr unsigned kRecursionStack = 16384;
constexpr unsigned kArgumentRoom = 1024;  // exec puts the arguments above the stack, in whole pages

// To ask for a name's selector is to use the name.
Names global_names(const link::Object& object, bool defined) {
  Names names;
  for (const link::Symbol& symbol : object.symbols) {
    if (symbol.global && (symbol.section != link::Symbol::kUndefined) == defined)
      names.insert(link::selector_subject(symbol.name).value_or(symbol.name));
  }
  for (const link::Symbol& symbol : object.symbols) {
    if (!defined && symbol.section != link::Symbol::kUndefined) names.erase(symbol.name);
  }
  return names;
}

// The program's own files, and those library members that define something still missing.
class Selection {
 public:
  explicit Selection(compiler::Model model) : program(model) {}

  void add(const link::NamedBytes& file) {
    if (!link::is_archive(file.bytes)) return take(file, false);
    for (link::NamedBytes& member : link::archive_members(file)) {
      Names offers = compiler::is_bitcode(member.bytes) ? program.definitions_in(member.name, member.bytes)
                                                        : global_names(link::parse_object(member), true);
      members_.push_back({std::move(member), std::move(offers)});
    }
  }

  // The earliest member that helps is taken each time, so the order of libraries matters only for duplicates.
  void complete() {
    for (;;) {
      Names missing = program.undefined();
      missing.insert(used_by_assembly.begin(), used_by_assembly.end());
      for (const std::string& name : defined()) missing.erase(name);
      const auto member = std::find_if(members_.begin(), members_.end(), [&](const Member& each) {
        return std::any_of(each.offers.begin(), each.offers.end(),
                           [&](const std::string& name) { return missing.count(name) != 0; });
      });
      if (member == members_.end()) return;
      take(member->file, true);
      members_.erase(member);
    }
  }

  // After translation, only assembly can still be added: the routines that the generated code calls.
  void add_generated(link::Object object) {
    members_.remove_if([](const Member& member) { return compiler::is_bitcode(member.file.bytes); });
    object.is_generated = true;
    take(std::move(object));
    complete();
  }

  compiler::Program program;
  std::vector<link::Object> objects;
  Names defined_by_assembly;
  Names used_by_assembly;

 private:
  struct Member {
    link::NamedBytes file;
    Names offers;
  };

  Names defined() const {
    Names names = program.defined();
    names.insert(defined_by_assembly.begin(), defined_by_assembly.end());
    return names;
  }

  void take(const link::NamedBytes& file, bool yields) {
    if (compiler::is_bitcode(file.bytes))
      return program.add(file.name, file.bytes, yields ? defined() : Names());
    link::Object object = link::parse_object(file);
    const Names earlier = defined();
    for (link::Symbol& symbol : object.symbols)
      symbol.weak |= yields && symbol.global && earlier.count(symbol.name) != 0;
    take(std::move(object));
  }

  void take(link::Object object) {
    defined_by_assembly.merge(global_names(object, true));
    used_by_assembly.merge(global_names(object, false));
    objects.push_back(std::move(object));
  }

  std::list<Member> members_;
};

unsigned stack_size(const Options& options, const compiler::StackNeed& need, unsigned data_end) {
  const unsigned room = std::max(link::kSegmentSize, data_end + kArgumentRoom) - data_end - kArgumentRoom;
  const unsigned least = options.stack.value_or(need.bytes + kAssemblyStack);
  if (least > room) {
    throw std::runtime_error(
        fmt::format("no room for the data and the stack: {} and {} bytes, and {} for the arguments, in one "
                    "64 KiB segment",
                    data_end, least, kArgumentRoom));
  }
  if (options.stack) return least;
  // Recursion gets at most a third of what is left, because the heap lives on the rest.
  const unsigned extra = need.unbounded ? std::min(kRecursionStack, (room - least) / 3) : 0;
  return std::min(room, std::max(kUsualStack, least + extra)) & ~1U;
}

xout::File as_xout(const link::Image& image, const Options& options) {
  xout::File file;
  file.environment = options.link.environment | (options.link.rom ? xout::renv::kStandAlone : 0);
  file.entry_offset = image.entry;
  file.segments = image.segments;
  if (!options.strip && !image.debug.empty()) file.debug = xout::pack_debug_sections(image.debug);
  if (!options.strip) file.symbols = image.symbols;
  return file;
}

std::string as_rom(const link::Image& image) {
  std::string rom(link::kSegmentSize, '\xFF');
  std::copy(image.segments[0].bytes.begin(), image.segments[0].bytes.end(), rom.begin());
  return rom.replace(link::kResetOffset, image.reset.size(), image.reset);
}

void make_executable(const std::string& path) {
  if (!std::filesystem::is_regular_file(path)) return;
  const mode_t mask = umask(0);
  umask(mask);
  chmod(path.c_str(), ACCESSPERMS & ~mask);
}

}  // namespace

std::optional<link::NamedBytes> find_library(const std::string& name, const Options& options) {
  constexpr std::array kPrefixes{"lib", "Mlib", "Llib", "Hlib"};
  const std::string own_name = kPrefixes[static_cast<size_t>(options.model)] + name + ".a";
  const std::filesystem::path standard = data_dir() / "lib";
  std::vector<std::filesystem::path> paths;
  for (const std::filesystem::path folder : options.library_folders)
    paths.insert(paths.end(), {folder / own_name, folder / ("lib" + name + ".a")});
  paths.push_back(standard / own_name);
  for (const auto& path : paths) {
    if (std::filesystem::exists(path)) return {{path.filename().string(), read_binary_file(path)}};
  }
  if (name == "m") return std::nullopt;
  throw std::runtime_error(
      fmt::format("cannot find the library {} in {} or a folder given with -L", own_name, standard.string()));
}

void link_program(std::vector<link::NamedBytes> files, const Options& options, Tools& tools,
                  const std::string& output) {
  if (options.standard_library && !options.link.rom) files.push_back(*find_library("c", options));
  files.push_back(*find_library("runtime", options));
  Selection selection(options.model);
  selection.used_by_assembly.insert(link::kEntryName);
  for (const link::NamedBytes& file : files) selection.add(file);
  selection.complete();

  // A name that both sides define is exported too, so that the linker sees the clash.
  compiler::TranslationOptions how = options.translation();
  how.exported = selection.used_by_assembly;
  how.exported.insert(selection.defined_by_assembly.begin(), selection.defined_by_assembly.end());
  const auto translation = selection.program.translate(how, selection.defined_by_assembly);
  if (options.keep_assembly) write_whole_file(output + ".s", translation.assembly);
  selection.add_generated(
      link::parse_object({"the compiled code", tools.assemble_generated(translation.assembly)}));

  link::Image image;
  try {
    image = link::link(std::move(selection.objects), options.link);
  } catch (const link::UndefinedSymbol& error) {
    if (error.symbol == "main") throw std::runtime_error(error.what());  // the place would be one in libc
    const auto import = translation.imports.find(error.symbol);
    throw compiler::SourceError(import == translation.imports.end() ? error.object : import->second,
                                error.what());
  }
  xout::File file = as_xout(image, options);
  if (options.link.rom) {
    write_whole_file(output, as_rom(image));
    if (std::filesystem::is_regular_file(output)) write_whole_file(output + ".sym", xout::serialize(file));
    return;
  }
  file.stack_size = stack_size(options, translation.stack, image.data_end);
  write_whole_file(output, xout::serialize(file));
  make_executable(output);
}

}  // namespace seg286::driver
