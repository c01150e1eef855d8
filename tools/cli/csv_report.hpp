// Solutions as rows for a spreadsheet.
#pragma once

#include "tools/cli/protocol.hpp"

namespace becc::cli {

/// A header and a row per solution. The protocol's other lines go to `notes`.
class CsvReport final : public Protocol {
 public:
  CsvReport(const Problem& problem, std::ostream& rows, std::ostream& notes, const DecimalPrices* prices);

  bool solution(std::span<const Value> values) override;
  bool better(const Optimum& best) override;
  void optimum(const Optimum& optimum) override;

 private:
  [[nodiscard]] std::string instantiation(const std::string& /*attributes*/,
                                          std::span<const Value> /*values*/) const override {
    return "";
  }
  [[nodiscard]] std::string row_of(std::span<const Value> values) const;

  const Problem& problem_;
  std::ostream& rows_;
  const DecimalPrices* prices_;  // for a last column, or null
};

}  // namespace becc::cli
