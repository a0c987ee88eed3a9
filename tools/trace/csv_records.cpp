// SPDX-License-Identifier: MIT
// Trace records as CSV, by way of their JSON. A list or an object stays JSON within its field.
#include <algorithm>
#include <nlohmann/json.hpp>
#include <sstream>

#include "tools/inspect/text.hpp"
#include "tools/trace/records.hpp"

namespace seg286::inspect {

std::vector<std::string> csv_columns(const std::set<TraceKind>& kinds) {
  constexpr std::array<const char*, 4> kKeys{
      "ordinal process number name arguments result value errno clocks bus_cycles descriptor_loads file line "
      "descriptors functions",
      "process ring cs ip symbol file line register selector base limit access descriptor clocks vector "
      "error_code "
      "offset",
      "process ring cs ip symbol file line clocks bytes text target retired changed",
      "cycle address size data wait_states ring lock system"};
  std::vector<std::string> columns{"kind", "clock"};
  for (const TraceKind kind : kinds) {
    std::istringstream keys(kKeys[static_cast<std::size_t>(kind)]);
    for (std::string key; keys >> key;) {
      if (std::find(columns.begin(), columns.end(), key) == columns.end()) columns.push_back(key);
    }
  }
  return columns;
}

std::string as_csv(nlohmann::ordered_json record, const std::vector<std::string>& columns) {
  if (const auto refused = record.value("refused", nlohmann::ordered_json()); refused.is_object())
    record.update(refused);
  std::vector<std::string> fields;
  for (const std::string& column : columns) {
    std::string& field = fields.emplace_back();
    const auto value = record.find(column);
    if (value != record.end() && !value->is_null())
      field = value->is_string() ? value->get<std::string>() : value->dump();
  }
  return csv_line(fields);
}

}  // namespace seg286::inspect
