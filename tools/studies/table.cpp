// SPDX-License-Identifier: MIT
#include "tools/studies/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "tools/inspect/text.hpp"

namespace seg286::study {
namespace {

bool begins_with_digit(const std::string& field) {
  return !field.empty() && field[0] >= '0' && field[0] <= '9';
}

std::size_t characters_in(const std::string& utf8) {
  return std::count_if(utf8.begin(), utf8.end(), [](char byte) { return (byte & 0xC0) != 0x80; });
}

}  // namespace

std::size_t Table::column(const std::string& name) const {
  const auto found = std::find(columns.begin(), columns.end(), name);
  if (found == columns.end()) throw std::logic_error("no column " + name);
  return found - columns.begin();
}

std::string Table::text() const {
  std::vector<std::string> lines(rows.size() + 1);
  for (std::size_t index = 0; index < columns.size(); ++index) {
    Row fields{columns[index]};
    for (const Row& row : rows) fields.push_back(row[index].empty() ? "-" : inspect::printable(row[index]));
    const bool numbers = index != 0 && std::any_of(fields.begin() + 1, fields.end(), begins_with_digit);
    std::size_t width = 0;
    for (const std::string& field : fields) width = std::max(width, characters_in(field));
    for (std::size_t line = 0; line < lines.size(); ++line) {
      const std::string padding(width - characters_in(fields[line]), ' ');
      lines[line] += (numbers ? padding + fields[line] : fields[line] + padding) + "  ";
    }
  }
  for (std::string& line : lines) line.erase(line.find_last_not_of(' ') + 1);
  return fmt::format("{}\n", fmt::join(lines, "\n"));
}

std::string Table::csv() const {
  std::string text = inspect::csv_line(columns);
  for (const Row& row : rows) text += inspect::csv_line(row);
  return text;
}

Pivot::Pivot(Row keys, const Row& known) : table_{std::move(keys), {}} {
  table_.columns.insert(table_.columns.end(), known.begin(), known.end());
}

void Pivot::set(const Row& key, const std::string& column, const std::string& value) {
  Row& columns = table_.columns;
  if (std::find(columns.begin(), columns.end(), column) == columns.end()) columns.push_back(column);
  auto row = std::find_if(table_.rows.begin(), table_.rows.end(), [&](const Row& other) {
    return std::equal(key.begin(), key.end(), other.begin());
  });
  if (row == table_.rows.end()) row = table_.rows.insert(row, key);
  row->resize(columns.size());
  (*row)[table_.column(column)] = value;
}

Table Pivot::table() const {
  Table used{{}, std::vector<Row>(table_.rows.size())};
  for (std::size_t index = 0; index < table_.columns.size(); ++index) {
    const auto is_set = [&](const Row& row) { return index < row.size() && !row[index].empty(); };
    if (std::none_of(table_.rows.begin(), table_.rows.end(), is_set)) continue;
    used.columns.push_back(table_.columns[index]);
    for (std::size_t line = 0; line < used.rows.size(); ++line) {
      used.rows[line].push_back(is_set(table_.rows[line]) ? table_.rows[line][index] : "");
    }
  }
  return used;
}

void for_each_row(const Table& table, const std::function<void(const Fields&)>& visit) {
  for (const Row& row : table.rows) visit(Fields(table, row));
}

}  // namespace seg286::study
