// SPDX-License-Identifier: MIT
// The files, folders, devices and streams that the kernel has open, by handle. Failures throw Refusal.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "sc_models/board/machine.hpp"
#include "sc_models/xenix/file_tree.hpp"
#include "sc_models/xenix/input_events.hpp"
#include "sc_models/xenix/locks.hpp"
#include "sc_models/xenix/terminal.hpp"

namespace seg286::host {

class Files {
 public:
  // All must outlive this.
  Files(Machine& machine, FileTree& tree, Terminal& terminal, InputEvents& input);
  Files(const Files&) = delete;
  Files& operator=(const Files&) = delete;
  ~Files();

  // These two give a handle.
  std::uint16_t add(OpenedFile opened);
  std::uint16_t open_program(const std::filesystem::path& path);
  void close(std::uint16_t handle);

  // `alone` says that nothing else can happen on the board, so a pipe may be waited for without end.
  std::string read(std::uint16_t handle, std::uint16_t count, bool alone);
  // The records of getdents that fit in `count` bytes.
  std::string read_entries(std::uint16_t handle, std::uint16_t count);
  bool has_input(std::uint16_t handle);
  // Gives the count. The file does not grow beyond `limit`.
  std::uint16_t write(std::uint16_t handle, const std::string& bytes, bool append, std::uint64_t limit);
  std::uint32_t seek(std::uint16_t handle, std::int32_t offset, std::uint16_t whence);
  void resize(std::uint16_t handle, std::uint32_t size);
  // For the running process. Gives the record that the mode fills.
  std::string lock(std::uint16_t handle, LockMode mode, std::int32_t length, const std::string& record);

  Stat status(std::uint16_t handle);
  [[nodiscard]] bool is_terminal(std::uint16_t handle) { return find(handle).kind == Kind::kTerminal; }
  // Of a program.
  [[nodiscard]] const std::filesystem::path& path(std::uint16_t handle) { return find(handle).path; }

 private:
  enum class Kind : std::uint8_t { kPlain, kFolder, kStream, kTerminal, kNull };

  struct OpenFile : OpenedFile {
    Kind kind = Kind::kPlain;
    std::filesystem::path path{};
    Inode* inode = nullptr;  // Of a plain file or folder that was opened by its name.
    // A folder is listed when it is read from the start, so entries keep their places while files come and
    // go.
    std::optional<std::vector<FolderEntry>> entries{};
    std::uint32_t position = 0;
  };

  OpenFile& find(std::uint16_t handle);
  std::uint16_t keep(OpenFile file);
  std::string read_stream(const OpenFile& file, std::uint16_t count, bool alone);
  std::string read_folder(OpenFile& folder, std::uint16_t count);
  const std::vector<FolderEntry>& entries_of(OpenFile& folder);
  std::int64_t origin(OpenFile& file, std::uint16_t whence);
  Lock range(const OpenFile& file, std::int64_t start, std::int64_t length) const;
  void respect_locks(const OpenFile& file, std::int64_t start, std::int64_t count, bool writing) const;

  Machine& machine_;
  FileTree& tree_;
  Terminal& terminal_;
  InputEvents& input_;
  Locks locks_;
  std::map<std::uint16_t, OpenFile> open_;
};

}  // namespace seg286::host
