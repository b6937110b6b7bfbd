// Tables as spreadsheets save them.
#pragma once

#include <string>
#include <vector>

namespace x3drender::grading {

struct CsvRow {
  int line = 0;                    // on which it starts
  std::vector<std::string> cells;  // without the spaces around them, or empty ones at the end
};

/// Takes any common encoding and line end, and commas, semicolons or tabs: whichever comes first, unless
/// a first line of "sep=X" says. Empty rows are left out. Throws `Error`.
std::vector<CsvRow> parse_csv(std::string bytes, const std::string& file_name);

}  // namespace x3drender::grading
