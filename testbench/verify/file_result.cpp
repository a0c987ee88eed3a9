// SPDX-License-Identifier: MIT
#include "testbench/verify/file_result.hpp"

#include <nlohmann/json.hpp>

namespace seg286::verify {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Note, index, grade, hash, text)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Levels, all_flags, bus, cycle, protected_mode)

Counts& Counts::operator+=(const Counts& other) {
  for (const auto& field : kCountFields) this->*field.member += other.*field.member;
  return *this;
}

const char* name_of(Grade grade) {
  constexpr std::array<const char*, 7> kNames = {
      "state", "bus", "cycle", "all_flags", "broken_capture", "one_idle_short", "match"};
  return kNames.at(static_cast<size_t>(grade));
}

std::string to_text(const FileResult& result) {
  nlohmann::json object = {{"path", result.path},
                           {"misses", result.misses},
                           {"examples", result.examples},
                           {"levels", result.levels}};
  for (const auto& field : kCountFields) object[field.name] = result.counts.*field.member;
  return object.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

FileResult from_text(const std::string& text) {
  auto object = nlohmann::json::parse(text);
  FileResult result{object.at("path"), {}, object.at("misses"), object.at("examples")};
  // Shards of version 0.1.0 have neither of these.
  result.levels = object.value("levels", Levels());
  object.emplace("left_out", 0);
  for (const auto& field : kCountFields) result.counts.*field.member = object.at(field.name);
  return result;
}

}  // namespace seg286::verify
