// The sections that a product line has besides its constraints.
#pragma once

#include <functional>

#include "backend/emit.hpp"

namespace becc {

class ProductLineRecords {
 public:
  using AddText = std::function<format::Range(const std::string&)>;

  ProductLineRecords(const Instance& instance, const std::optional<CompiledRules>& rules,
                     const AddText& add_text);

  void append_sections(std::vector<SectionData>& sections) const;

 private:
  const ProductLine& source_;
  std::vector<format::Role> roles_;
  std::vector<format::StoredPrice> prices_;
  std::vector<format::Range> rule_texts_;
  std::optional<std::vector<format::Probe>> probes_;
  std::vector<format::Cell> cells_;
};

}  // namespace becc
