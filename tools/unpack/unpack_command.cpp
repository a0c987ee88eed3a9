// SPDX-License-Identifier: MIT
// `seg286 unpack`: from floppy images to a folder for --root.
#include <fmt/core.h>

#include <algorithm>

#include "sc_models/board/input_file.hpp"
#include "sc_models/board/settings.hpp"
#include "support/cli/command.hpp"
#include "tools/unpack/damage.hpp"
#include "tools/unpack/write_tree.hpp"

namespace seg286::unpack {
namespace {

class UnpackCommand : public cli::Command {
 public:
  [[nodiscard]] cli::Description describe() const override {
    return {
        "Make a folder for --root from the images of Xenix floppies",
        {"IMAGE... DIR"},
        "Each IMAGE is a raw copy of a disk that holds a tar archive or a Xenix file system. File systems "
        "are taken first, and a later file replaces an earlier one of the same name, in DIR too. Devices "
        "are left out. After an error, nothing has been written.\n\n"
        "Exit status:\n"
        "  0    Done\n"
        "  125  A usage error, or DIR cannot be written\n"
        "  126  An image is damaged, or of another kind\n"
        "  127  An image is missing"};
  }

  void declare(cli::Options& /*options*/) override {}

  int run(const std::vector<std::string>& operands) override {
    if (operands.size() < 2 || operands.back().empty())
      throw cli::UsageError("give one IMAGE or more, and then DIR");
    const std::filesystem::path folder = operands.back();
    if (std::filesystem::exists(folder) && !std::filesystem::is_directory(folder))
      throw cli::UsageError(
          fmt::format("the last word must name a folder, but '{}' is a file", operands.back()));
    try {
      unpack({operands.begin(), operands.end() - 1}, folder);
      return 0;
    } catch (const Damage& damage) {
      say(damage.what());
      return exit_status::kCannotLoad;
    } catch (const RunError& error) {
      say(error.what());
      return error.status();
    }
  }

 private:
  static void say(const std::string& message) { fmt::print(stderr, "seg286 unpack: {}\n", message); }

  static void unpack(const std::vector<std::string>& names, const std::filesystem::path& folder) {
    constexpr std::size_t kLargestImage = 64 << 20;
    std::vector<Image> images;
    for (const std::string& name : names) {
      const auto bytes = read_input_file(name, kLargestImage);
      images.push_back({name, {bytes.begin(), bytes.end()}});
    }
    const Tree tree = gather(images);
    write_tree(tree, folder);
    for (const std::string& warning : tree.warnings) say(warning);
    const auto is_file = [](const auto& node) { return node.second != nullptr; };
    say(fmt::format("files written to {}: {}", folder.string(),
                    std::count_if(tree.nodes.begin(), tree.nodes.end(), is_file)));
  }
};

}  // namespace
}  // namespace seg286::unpack

namespace seg286::cli {
std::unique_ptr<Command> make_unpack_command() { return std::make_unique<unpack::UnpackCommand>(); }
}  // namespace seg286::cli
