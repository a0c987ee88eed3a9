// SPDX-License-Identifier: MIT
// A study's measurements, one a row, and the forms in which they are shown.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

namespace seg286::study {

using Row = std::vector<std::string>;

struct Table {
  Row columns;
  std::vector<Row> rows;

  [[nodiscard]] std::size_t column(const std::string& name) const;
  // Aligned for a terminal, numbers to the right.
  [[nodiscard]] std::string text() const;
  [[nodiscard]] std::string csv() const;
};

// A row whose fields go by name.
class Fields {
 public:
  Fields(const Table& table, const Row& row) : table_(table), row_(row) {}
  const std::string& operator[](const std::string& name) const { return row_.at(table_.column(name)); }

 private:
  const Table& table_;
  const Row& row_;
};

// Turns measurements into a table with several in each row.
class Pivot {
 public:
  // `keys` tell the rows apart. Other columns follow `known` in the order in which they are first set.
  explicit Pivot(Row keys, const Row& known = {});
  void set(const Row& key, const std::string& column, const std::string& value);
  // Without the columns that were never set.
  [[nodiscard]] Table table() const;

 private:
  Table table_;
};

void for_each_row(const Table& table, const std::function<void(const Fields&)>& visit);

// Bars, a group for each row: its first field is the label, and each further column a series.
std::string bar_chart(const Table& table, const std::string& title, const std::string& unit);

}  // namespace seg286::study
